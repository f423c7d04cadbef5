// @ts-check
// The relay circuit: one coil at a time, with the path of relays that leads to it.
import { closeBubble } from "../answers/bubble.js";
import { isUp, onAnyRelay, onStation } from "../box/shown.js";
import { on, send } from "../box/socket.js";
import { button, byId, html } from "../common/elements.js";
import { focus } from "../common/focus.js";
import { WORDS } from "../common/words.js";
import { CoilDrawing } from "./coil-drawing.js";
import { closeDrawer, isOpen, openDrawer } from "./drawer.js";
/** @import { Messages } from "../box/messages.js" */

const ladder = byId("ladder");

/** @type {string[]} Each is a contact on the coil of the one before. */
let path = [];
/** The place in it of the coil that is drawn. */
let at = 0;
/** Whether it ends at a contact that is to blame, and has not been left. */
let endsInBlame = false;
/** @type {{ relay: Messages["relay"], drawing: CoilDrawing } | null} */
let shown = null;

/**
 * @param {string[]} blame With one relay, it opens at that; with more, at the contact of the last.
 * @param {Element} from
 */
export function openCircuit(blame, from) {
  closeBubble();
  [path, endsInBlame] = [blame, blame.length > 1];
  openDrawer("circuit", from);
  showCoil(Math.max(blame.length - 2, 0));
}

/** @param {number} place */
function showCoil(place) {
  at = place;
  send("relay", { name: path[at] });
}

/** @param {EventTarget | null} target */
function followContact(target) {
  const name = target instanceof Element ? target.closest("[data-contact]")?.getAttribute("data-contact") : null;
  if (!name) return;
  if (path[at + 1] !== name) [path, endsInBlame] = [[...path.slice(0, at + 1), name], false];
  showCoil(at + 1);
}

function light() {
  if (!shown || !isOpen("circuit")) return;
  const { name, kind, meaning } = shown.relay;
  shown.drawing.light();
  byId("relay-meaning").textContent = [kind, meaning[isUp(name) ? 0 : 1]].filter(Boolean).join(": ");
}

on("relay", (relay) => {
  if (relay.name !== path[at]) return;
  const words = at === path.length - 2 ? WORDS.toBlame : WORDS.leadsToBlame;
  const marked = endsInBlame && at < path.length - 1 ? { contact: path[at + 1], words } : null;
  const hadFocus = byId("drawer").contains(document.activeElement);
  const steps = path.map((name, place) => button(name, () => showCoil(place), place === at ? { "aria-current": "step" } : {}));
  shown = { relay, drawing: new CoilDrawing(relay.name, relay.coil, marked) };
  byId("path").replaceChildren(...steps.map((step) => html("li", {}, step)));
  ladder.replaceChildren(shown.drawing.root);
  light();
  const blamed = ladder.querySelector(".marked");
  ladder.scrollTo(0, 0);
  steps[at].scrollIntoView({ block: "nearest", inline: "nearest" });
  blamed?.scrollIntoView({ block: "center", inline: "center" });
  if (hadFocus) focus(blamed ?? steps[at]);
});

onAnyRelay(light);
onStation(() => isOpen("circuit") && closeDrawer());
ladder.addEventListener("click", (event) => followContact(event.target));
ladder.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" && event.key !== " ") return;
  event.preventDefault();
  followContact(event.target);
});
