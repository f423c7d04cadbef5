// @ts-check
// Shows a refusal beside the control that was worked, for as long as it holds.
import { pastMoment, picture } from "../box/shown.js";
import { on, send } from "../box/socket.js";
import { html } from "../common/elements.js";
import { isOnThePage } from "../common/focus.js";
import { asItIs, setText } from "../common/language.js";
import { WORDS } from "../common/words.js";
import { openCircuit } from "../drawers/ladder.js";
import { controlsAbout, isInView } from "../hands/controls.js";
import { onWorked } from "../hands/working.js";
import { viewportOf } from "../panel/mounting.js";
import { advise, litControl, revealLit } from "./beacon.js";
import { closeBubble, openBubble, tellBriefly } from "./bubble.js";
import { offersFor, showOffers } from "./offers.js";
/** @import { BoxEvent, Hindrance } from "../box/messages.js" */

const ASK_EVERY = 400;
const MINE_WITHIN = 3000;

/** @type {{ element: Element, when: number } | null} */
let lastTouched = null;
/** @type {{ number: number, beside: Element, isOpen: boolean } | null} */
let standing = null;
const [sentence, offers] = [html("p", { class: "gist refusal", role: "alert" }), html("p", { class: "buttons" })];

const justTouched = () => (lastTouched && Date.now() - lastTouched.when < MINE_WITHIN ? lastTouched.element : null);

/**
 * Gives where a refusal goes. One that the real panel or another browser met goes beside its subject, if that is in view.
 * @param {BoxEvent} event
 */
function placeFor(event) {
  if (justTouched()) return justTouched();
  return picture().actors.includes("demonstration") ? null : controlsAbout(event.subject).find(isInView)?.element;
}

/**
 * @param {Element | null | undefined} beside
 * @param {string} words
 */
function tellInEnglish(beside, words) {
  const place = isOnThePage(beside) ? beside : document.activeElement;
  if (place) tellBriefly(place, asItIs(words[0].toUpperCase() + words.slice(1)));
}

function onClose() {
  standing = null;
  advise("bubble", null);
}

/** @param {Hindrance} hindrance */
function show({ advice, blame }) {
  if (!standing) return;
  const refusal = standing;
  setText(sentence, advice.words);
  const toCircuit = { words: WORDS.relayCircuit, about: blame, action: () => openCircuit(blame, refusal.beside) };
  showOffers(offers, [...offersFor(advice), ...(blame.length ? [toCircuit] : [])]);
  if (!refusal.isOpen) openBubble({ beside: refusal.beside, label: WORDS.refused, onClose }, sentence, offers);
  standing = { ...refusal, isOpen: true };
  const isNews = advise("bubble", advice.control);
  // In the same viewport, bringing it into view could push the refused control out.
  if (isNews && viewportOf(litControl()?.element ?? sentence) !== viewportOf(refusal.beside)) revealLit();
}

const ask = () => standing && send("refusal", { number: standing.number });

on("events", ({ events, fresh }) => {
  const event = events.findLast(({ kind }) => kind === "refusal");
  const beside = event && fresh && !pastMoment() ? placeFor(event) : null;
  if (!event || !beside) return;
  if (event.number === undefined) return tellInEnglish(beside, event.text);
  closeBubble();
  standing = { number: event.number, beside, isOpen: false };
  ask();
});

on("refusal", ({ number, hindrance }) => {
  if (number !== standing?.number) return;
  if (hindrance) show(hindrance);
  else if (standing.isOpen) closeBubble();
  else tellBriefly(standing.beside, WORDS.tryAgain);
  if (!hindrance) standing = null;
});

on("denied", ({ text }) => tellInEnglish(justTouched(), text));
onWorked(({ element }) => {
  standing = null;
  lastTouched = { element, when: Date.now() };
});
addEventListener("click", ({ target }) => {
  const pressed = target instanceof Element ? target.closest("#drawer button, #status button") : null;
  const asked = target instanceof Element && target.closest("#bubble") ? document.querySelector(".asked") : null;
  const element = pressed ?? asked;
  if (element) lastTouched = { element, when: Date.now() };
}, { capture: true });
setInterval(ask, ASK_EVERY);
