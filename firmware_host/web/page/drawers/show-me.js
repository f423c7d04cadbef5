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

/** @type {Messages["journeys"]["starts"]} */
let starts = [];
let chosen = "";

/** @param {{ start: string, goal: string } | null} journey */
function begin(journey) {
  if (!mayOperate()) return tellBriefly(byId("goals"), WORDS.onlyLooking);
  showPresent();
  closeDrawer();
  beginGuide(journey);
  focus(byId("status-text"));
}

/** @param {string} id */
function choose(id) {
  chosen = id;
  show();
  byId("goals").scrollIntoView({ block: "nearest" });
}

function show() {
  const { id: start, goals } = starts.find(({ id }) => id === chosen) ?? starts[0] ?? { id: "", goals: [] };
  chosen = start;
  keepList(byId("starts"), starts, ({ id }) => id, ({ id }) => button("", () => choose(id)), (element, { id, words }) =>
    setText(element, words).setAttribute("aria-pressed", String(id === start)),
  );
  keepList(byId("goals"), goals, ({ id }) => [start, id], ({ id, words }) => html("li", {}, button(text(words), () => begin({ start, goal: id }))));
}

on("journeys", (journeys) => {
  starts = journeys.starts;
  byId("way-out").hidden = !journeys.is_untidy;
  show();
});

byId("way-out").append(button(text(WORDS.putRight), () => begin(null)));
whileOpen("show-me", ASK_EVERY, () => send("journeys"));
