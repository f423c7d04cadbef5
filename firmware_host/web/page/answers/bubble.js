// @ts-check
// The one bubble, which stands beside the thing that it is about and never on it.
import { onStation } from "../box/shown.js";
import { button, byId, clamp, html, middleOf } from "../common/elements.js";
import { firstStopIn, focus, isOnThePage } from "../common/focus.js";
import { setLabel, text } from "../common/language.js";
import { WORDS } from "../common/words.js";
import { desk, diagram, viewportOf } from "../panel/mounting.js";
/** @import { Phrase } from "../box/messages.js" */

/**
 * @typedef {object} Opening
 * @property {Element} beside
 * @property {Phrase} label
 * @property {boolean} [takesFocus]
 * @property {() => void} [onClose]
 */

const GAP = 10;
const EDGE = 4;
const LEAST_HEIGHT = 90;
const BRIEFLY = 6000;

const bubble = byId("bubble");
const body = html("div", { class: "body" });
/** @type {Opening | null} */
let open = null;

/**
 * @param {Opening} opening
 * @param {Node[]} content
 */
export function openBubble(opening, ...content) {
  closeBubble();
  open = opening;
  body.replaceChildren(...content);
  setLabel(bubble, opening.label).hidden = false;
  opening.beside.classList.add("asked");
  placeBubble();
  if (opening.takesFocus) focus(body.querySelector('[aria-pressed="true"]') ?? firstStopIn(body) ?? bubble);
}

/** Tells whether there was one to close. */
export function closeBubble() {
  if (!open) return false;
  const { beside, onClose } = open;
  open = null;
  if (bubble.contains(document.activeElement)) focus(beside);
  bubble.hidden = true;
  beside.classList.remove("asked");
  onClose?.();
  return true;
}

/** Moves the focus into it, and tells whether it is open. */
export function enterBubble() {
  if (open) focus(firstStopIn(bubble));
  return open !== null;
}

/**
 * Says something about a touch, which is soon no news.
 * @param {Element} beside
 * @param {Phrase} words
 */
export function tellBriefly(beside, words) {
  const timer = setTimeout(closeBubble, BRIEFLY);
  const sentence = html("p", { class: "gist refusal", role: "alert" }, text(words));
  openBubble({ beside, label: WORDS.refused, onClose: () => clearTimeout(timer) }, sentence);
}

/**
 * @param {DOMRect} a
 * @param {DOMRect} b
 */
function overlap(a, b) {
  const [across, down] = [Math.min(a.right, b.right) - Math.max(a.left, b.left), Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top)];
  return Math.max(across, 0) * Math.max(down, 0);
}

/**
 * Gives the part of an element that can be seen, or the spot at the viewport's edge that is nearest to it.
 * @param {Element} element
 */
function seenPartOf(element) {
  const [box, frame] = [element.getBoundingClientRect(), viewportOf(element)?.frame.getBoundingClientRect()];
  if (!frame) return box;
  const [left, right] = [box.left, box.right].map((x) => clamp(x, frame.left, frame.right));
  const [top, bottom] = [box.top, box.bottom].map((y) => clamp(y, frame.top, frame.bottom));
  return new DOMRect(left, top, right - left, bottom - top);
}

/** Puts it below, above or beside its subject: where it hides least of that, and of the control that is lit. */
export function placeBubble() {
  if (!open) return;
  if (!isOnThePage(open.beside)) return void closeBubble();
  const subject = seenPartOf(open.beside);
  const top = viewportOf(open.beside) ? byId("panel").getBoundingClientRect().top : 0;
  const room = new DOMRect(EDGE, top + EDGE, innerWidth - 2 * EDGE, innerHeight - top - 2 * EDGE);
  const fitsBeside = Math.max(subject.left, room.right - subject.right) > bubble.offsetWidth + GAP;
  const tallest = fitsBeside ? room.height : Math.max(subject.top - room.top, room.bottom - subject.bottom) - GAP;
  bubble.style.maxHeight = `${Math.max(tallest, LEAST_HEIGHT)}px`;
  const [{ offsetWidth: width, offsetHeight: height }, middle] = [bubble, middleOf(subject)];
  const corners = [
    [middle.x - width / 2, subject.bottom + GAP],
    [middle.x - width / 2, subject.top - GAP - height],
    [subject.right + GAP, middle.y - height / 2],
    [subject.left - GAP - width, middle.y - height / 2],
  ];
  const lit = [...document.querySelectorAll(".beacon")].map(seenPartOf);
  const [best] = corners
    .map(([x, y]) => new DOMRect(clamp(x, room.left, room.right - width), clamp(y, room.top, room.bottom - height), width, height))
    .map((box) => ({ box, hides: 10 * overlap(box, subject) + lit.reduce((sum, each) => sum + overlap(box, each), 0) }))
    .sort((a, b) => a.hides - b.hides);
  bubble.style.translate = `${Math.round(best.box.x)}px ${Math.round(best.box.y)}px`;
}

/** @param {KeyboardEvent} event */
function stepThroughMenu(event) {
  const way = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
  if (!way) return;
  event.preventDefault();
  const stops = [...body.querySelectorAll("button, a, summary")].filter(isOnThePage);
  const at = stops.findIndex((each) => each === document.activeElement);
  focus(stops.at((at + way) % stops.length));
}

bubble.append(body, setLabel(button("✕", closeBubble, { class: "close" }), WORDS.close));
bubble.addEventListener("keydown", stepThroughMenu);
new ResizeObserver(placeBubble).observe(body);
for (const viewport of [diagram, desk]) viewport.moves.listen(placeBubble);
onStation(closeBubble);
addEventListener("pointerdown", ({ target }) => {
  const isElsewhere = target instanceof Element && !target.closest("#bubble, #panel, #drawer");
  if (isElsewhere) closeBubble();
});
