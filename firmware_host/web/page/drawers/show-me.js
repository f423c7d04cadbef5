// @ts-check
// Choosing a train and where it should go.
import { tellBriefly } from "../answers/bubble.js";
import { beginGuide } from "../answers/guide.js";
import { mayOperate, showPresent } from "../box/shown.js";
import { on, send } from "../box/socket.js";
import { button, byId, html, keepList } from "../common/elements.js";
import { focus } from "../common/focus.js";
import { setText, text } from "../common/language.js";
import { WORDS } from "../common/words.js";
import { closeDrawer, whileOpen } from "./drawer.js";
/** @import { Messages } from "../box/messages.js" */

const ASK_EVERY = 1000;
const chooser = byId("start", HTMLSelectElement);

/** @type {Messages["journeys"]["starts"]} */
let starts = [];

/** @param {{ start: string, goal: string } | null} journey */
function begin(journey) {
  if (!mayOperate()) return tellBriefly(byId("goals"), WORDS.onlyLooking);
  showPresent();
  closeDrawer();
  beginGuide(journey);
  focus(byId("status-text"));
}

function showGoals() {
  const start = chooser.value;
  const goals = starts.find(({ id }) => id === start)?.goals ?? [];
  keepList(byId("goals"), goals, ({ id }) => [start, id], ({ id, words }) => html("li", {}, button(text(words), () => begin({ start, goal: id }))));
}

on("journeys", (journeys) => {
  starts = journeys.starts;
  const chosen = chooser.value;
  keepList(chooser, starts, ({ id }) => id, ({ id }) => html("option", { value: id }), (option, { words }) => setText(option, words));
  if (starts.some(({ id }) => id === chosen)) chooser.value = chosen;
  byId("way-out").hidden = !journeys.is_untidy;
  showGoals();
});

byId("way-out").append(button(text(WORDS.putRight), () => begin(null)));
chooser.addEventListener("change", showGoals);
whileOpen("show-me", ASK_EVERY, () => send("journeys"));
