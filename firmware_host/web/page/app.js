// @ts-check
// Each of these modules joins itself to the page. Then the box is called.
import "./answers/refusal.js";
import "./answers/status.js";
import "./answers/tips.js";
import "./box/lost.js";
import "./drawers/event-log.js";
import "./drawers/help.js";
import "./drawers/register.js";
import "./drawers/replay.js";
import "./drawers/show-me.js";
import "./drawers/simulation.js";
import "./hands/finder.js";
import "./hands/gestures.js";
import "./hands/keyboard.js";
import "./hands/toolbar.js";
import "./panel/attention.js";
import "./panel/bells.js";
import "./panel/dock-buttons.js";
import "./panel/strip.js";
import "./title.js";
import { connect } from "./box/socket.js";

connect();
