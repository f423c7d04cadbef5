// @ts-check
// What comes of touching a control: it is worked, or it asks first, or it says why not.
import { advisedPlace } from "../answers/beacon.js";
import { closeBubble, openBubble, tellBriefly } from "../answers/bubble.js";
import { askWhy } from "../answers/question.js";
import { mayOperate, pastMoment } from "../box/shown.js";
import { channel } from "../common/channel.js";
import { button, html } from "../common/elements.js";
import { text } from "../common/language.js";
import { WORDS, heldWords } from "../common/words.js";
import { isWired } from "./controls.js";
import { KNOB_TOOLS, chooseTool, chosenTool } from "./tools.js";
/** @import { Lift } from "./contacts.js" */
/** @import { Choice, Control, Touch } from "./control.js" */

/** @type {import("../common/channel.js").Channel<Control>} */
const workings = channel();
export const onWorked = workings.listen;

/** @type {Lift} */
const NOTHING = () => {};

/**
 * Fills in what a touch leaves open. On the control that is lit, it means what is advised.
 * @param {Control} control
 * @param {Touch} touch
 * @returns {Touch}
 */
function meant(control, touch) {
  const tool = touch.tool ?? chosenTool();
  const advised = advisedPlace(control);
  const agrees = advised && (!tool || tool === advised.tool) && (touch.position ?? advised.position) === advised.position;
  return agrees ? { ...touch, ...advised } : { ...touch, tool };
}

/**
 * @param {Control} control
 * @param {Touch} touch
 */
export const lasts = (control, touch) => !pastMoment() && !control.isSealed && control.lasts(meant(control, touch));

/**
 * @param {Control} control
 * @param {Touch} touch
 * @returns {Lift}
 */
export function touchControl(control, touch) {
  if (!control.contacts.length || pastMoment()) {
    askWhy(control.question, control.element);
    return NOTHING;
  }
  closeBubble();
  const whole = meant(control, touch);
  const { tool } = whole;
  const isForAKnob = tool && KNOB_TOOLS.includes(tool) && !control.element.classList.contains("knob");
  if (!isForAKnob) chooseTool(null);
  if (!mayOperate()) tellBriefly(control.element, WORDS.onlyLooking);
  else if (tool && !isForAKnob && !control.tools.includes(tool)) tellBriefly(control.element, WORDS.takesNoSuchTool);
  else if (tool && control.hangers.has(tool)) control.hang(tool, whole);
  else if (isWired(control)) tellBriefly(control.element, WORDS.isWired);
  else if (control.isSealed) askAboutSeal(control, isForAKnob ? { ...whole, tool: null } : whole);
  else return work(control, isForAKnob ? { ...whole, tool: null } : whole);
  return NOTHING;
}

/**
 * @param {Control} control
 * @param {Touch} touch
 */
function work(control, touch) {
  workings.tell(control);
  return control.work(touch) ?? NOTHING;
}

/**
 * @param {Control} control
 * @param {Touch} touch
 */
function askAboutSeal(control, touch) {
  const useIt = button(text(WORDS.useIt), () => {
    closeBubble();
    work(control, touch)();
  });
  const choice = html("p", { class: "buttons" }, button(text(WORDS.leaveIt), closeBubble), useIt);
  openBubble({ beside: control.element, label: WORDS.isSealed, takesFocus: true }, html("p", {}, text(WORDS.isSealed)), choice);
}

/**
 * Offers the positions of a key or lever in a menu. One that springs back is held until the menu closes.
 * @param {Control} control
 */
export function offerPositions(control) {
  /** @param {Choice} choice */
  const choose = ({ position, springs }) => {
    const lift = touchControl(control, { position });
    if (!springs) return lift();
    openBubble({ beside: control.element, label: WORDS.positions, takesFocus: true, onClose: lift }, button(text(WORDS.letGo), closeBubble));
  };
  const items = control.choices.map((choice) => {
    const words = choice.springs ? heldWords(choice.words) : choice.words;
    return html("li", {}, button(text(words), () => choose(choice), { "aria-pressed": choice.isAt }));
  });
  openBubble({ beside: control.element, label: WORDS.positions, takesFocus: true }, html("ul", { class: "menu" }, ...items));
}
