// @ts-check
// The controls of the face that is shown, and the one at which the visitor is.
import { station } from "../box/shown.js";
import { channel } from "../common/channel.js";
import { shapesIn } from "../common/elements.js";
import { focus, whenAllElseIsGone } from "../common/focus.js";
import { diagram, onArranged, onFace, panel, viewportOf } from "../panel/mounting.js";
import { Control } from "./control.js";
import { Key } from "./key.js";
import { Lever } from "./lever.js";
import { PushButton } from "./push-button.js";
/** @import { Move } from "../box/messages.js" */

/** @type {Control[]} */
let controls = [];
/** @type {Control | undefined} The panel's one stop for Tab. */
let current;
let isCurrentInUse = false;

const made = channel();
export const onControls = made.listen;
export const allControls = () => controls;
export const currentControl = () => current;

/** @param {EventTarget | null} target */
export function controlAt(target) {
  const element = target instanceof Element ? target.closest("[tabindex]") : null;
  return controls.find((control) => control.element === element);
}

/** @param {Move | null} move */
export const controlFor = (move) => (move ? controls.find((control) => control.placeFor(move)) : undefined);

/** @param {string} question */
export const controlsAbout = (question) => controls.filter((control) => control.question === question);

/** @param {Control} control */
export const isWired = (control) => control.contacts.some((contact) => station()?.wired.includes(contact));

/** @param {Control} control */
export const isInView = (control) => viewportOf(control.element)?.centreFor(placeOf(control)) === null;

/** @param {Control} control */
const placeOf = (control) => (viewportOf(control.element) ?? diagram).placeOf(control.shape);

/** @param {Control | undefined} control */
export function goTo(control) {
  if (!control) return;
  viewportOf(control.element)?.reveal(control.shape);
  focus(control.element);
}

/** @param {Control | undefined} control */
function makeCurrent(control) {
  current?.element.setAttribute("tabindex", "-1");
  current = control;
  current?.element.setAttribute("tabindex", "0");
}

/** @param {SVGGraphicsElement} element */
function controlOf(element) {
  // The arrows go from control to control, so none of them is a slider here.
  for (const name of ["aria-valuemin", "aria-valuemax", "aria-valuenow", "aria-valuetext"]) element.removeAttribute(name);
  element.setAttribute("role", "button");
  element.setAttribute("tabindex", "-1");
  if (element.dataset.lever !== undefined) return new Lever(element);
  if (element.dataset.positions) return new Key(element);
  return element.dataset.actions ? new PushButton(element) : new Control(element);
}

onFace(() => {
  const before = current;
  controls = shapesIn(panel, "svg [tabindex]").map(controlOf);
  for (const control of controls) control.element.classList.toggle("wired", isWired(control));
  const same = controls.find(({ label }) => label === before?.label);
  makeCurrent(same ?? controls.find((control) => control.contacts.length && isInView(control)) ?? controls[0]);
  made.tell(undefined);
});

// A drawer that opens makes the panel smaller, and must not push out what is being worked.
onArranged(() => {
  if (current && isCurrentInUse) viewportOf(current.element)?.reveal(current.shape);
});

/** Notes that the visitor has moved the view away, so it is not pulled back. */
export function leaveCurrent() {
  isCurrentInUse = false;
}

panel.addEventListener("focusin", (event) => {
  const control = controlAt(event.target);
  if (!control) return;
  makeCurrent(control);
  isCurrentInUse = true;
  if (control.element.matches(":focus-visible")) viewportOf(control.element)?.reveal(control.shape);
});
whenAllElseIsGone(() => focus(current?.element));
