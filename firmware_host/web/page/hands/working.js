// @ts-check
// What comes of touching a control: it is worked, or it asks first, or it says why not.
import { advisedPlace } from "../answers/beacon.js";
import { closeBubble, openBubble, tellBriefly } from "../answers/bubble.js";
import { askWhy } from "../answers/question.js";
import { mayOperate, pastMoment } from "../box/shown.js";
import { channel } from "../common/channel.js";
import { button, html } from "../common/elements.js";
import { text } from "../common/language.js";
import { WORDS } from "../common/words.js";
import { isWired } from "./controls.js";
import { Lever } from "./lever.js";
import { KNOB_TOOLS, chooseTool, chosenTool } from "./tools.js";
/** @import { Lift } from "./contacts.js" */
/** @import { Control, Touch } from "./control.js" */

/** @type {import("../common/channel.js").Channel<Control>} */
const workings = channel();
export const onWorked = workings.listen;

const KEPT_FOR = 30000;
/** @type {Lift} */
const NOTHING = () => {};
/** @type {{ lift: Lift, timer: number } | null} */
let kept = null;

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
  const whole = meant(control, touch);
  closeBubble();
  letSpringBack();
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
 * A tap is over at once. But a knob that springs back is kept where it is put, until something else is worked.
 * @param {Control} control
 * @param {Touch} touch
 */
export function tapControl(control, touch) {
  const springs = control instanceof Lever && lasts(control, touch);
  const lift = touchControl(control, touch);
  if (springs) kept = { lift, timer: setTimeout(letSpringBack, KEPT_FOR) };
  else lift();
}

export function letSpringBack() {
  clearTimeout(kept?.timer);
  kept?.lift();
  kept = null;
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
 * Offers the positions of a key or lever in a menu.
 * @param {Control} control
 */
export function offerPositions(control) {
  const items = control.choices.map(({ words, position, isAt }) =>
    html("li", {}, button(text(words), () => tapControl(control, { position }), { "aria-pressed": isAt })),
  );
  openBubble({ beside: control.element, label: WORDS.positions, takesFocus: true }, html("ul", { class: "menu" }, ...items));
}
