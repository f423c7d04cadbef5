// @ts-check
// Tells a tap from a drag or a pinch. A control is worked only once the finger has come off where it went down,
// or has rested on one that must be held.
import { closeBubble } from "../answers/bubble.js";
import { askWhy } from "../answers/question.js";
import { on } from "../box/socket.js";
import { middleOf } from "../common/elements.js";
import { focus } from "../common/focus.js";
import { desk, diagram } from "../panel/mounting.js";
import { controlAt, leaveCurrent } from "./controls.js";
import { Lever } from "./lever.js";
import { lasts, tapControl, touchControl } from "./working.js";
/** @import { Viewport } from "../panel/viewport.js" */
/** @import { Lift } from "./contacts.js" */
/** @import { Control, Touch } from "./control.js" */

const DRAG_AFTER = 8;
const HOLD_AFTER = 500;
const ASK_AFTER = 1000;
const RIGHT_BUTTON = 2;

/**
 * @typedef {object} Finger
 * @property {Viewport} viewport
 * @property {number} x
 * @property {number} y
 * @property {(() => void) | null} tap What it does if it comes off now; null once it is part of a drag or pinch.
 * @property {number} timer
 */

/** @type {Map<number, Finger>} */
const fingers = new Map();
/** @type {Map<number, Lift>} Fingers that hold a control. They take no part in gestures, so the other hand is free. */
const holding = new Map();

/**
 * @param {Control} control
 * @param {PointerEvent} event
 * @returns {Touch}
 */
function touchOf(control, event) {
  const part = event.target instanceof Element ? event.target.closest("[data-position], [data-notch]") : null;
  const position = part?.getAttribute("data-position") ?? part?.getAttribute("data-notch");
  const side = event.clientX < middleOf(control.shape.getBoundingClientRect()).x ? -1 : 1;
  const shifted = control instanceof Lever ? "force" : "on-sight";
  const tool = event.button === RIGHT_BUTTON ? "cancel" : event.shiftKey ? shifted : null;
  return { position: position ? Number(position) : undefined, side, tool };
}

/** @param {Finger} finger */
function giveUpTap(finger) {
  clearTimeout(finger.timer);
  finger.tap = null;
}

/**
 * @param {Viewport} viewport
 * @param {PointerEvent} event
 */
function putDown(viewport, event) {
  viewport.stopGliding();
  /** @type {Finger} */
  const finger = { viewport, x: event.clientX, y: event.clientY, tap: closeBubble, timer: 0 };
  fingers.set(event.pointerId, finger);
  const control = controlAt(event.target);
  if (fingers.size > 1) return fingers.forEach(giveUpTap);
  if (!control) return;
  const touch = touchOf(control, event);
  const tap = () => {
    focus(control.element);
    tapControl(control, touch);
  };
  const hold = () => {
    focus(control.element);
    fingers.delete(event.pointerId);
    holding.set(event.pointerId, touchControl(control, touch));
  };
  const ask = () => {
    giveUpTap(finger);
    askWhy(control.question, control.element);
  };
  const asksOnly = event.button === RIGHT_BUTTON && !control.tools.includes("cancel");
  finger.tap = asksOnly ? ask : tap;
  finger.timer = !asksOnly && lasts(control, touch) ? setTimeout(hold, HOLD_AFTER) : setTimeout(ask, ASK_AFTER);
}

/**
 * Gives the middle of the fingers on a viewport, and how far they are apart.
 * @param {Viewport} viewport
 */
function grasp(viewport) {
  const [a, b = a] = [...fingers.values()].filter((finger) => finger.viewport === viewport);
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, spread: Math.hypot(a.x - b.x, a.y - b.y) || 1 };
}

/** @param {PointerEvent} event */
function move(event) {
  const finger = fingers.get(event.pointerId);
  if (!finger || (finger.tap && Math.hypot(event.clientX - finger.x, event.clientY - finger.y) < DRAG_AFTER)) return;
  giveUpTap(finger);
  leaveCurrent();
  const before = grasp(finger.viewport);
  [finger.x, finger.y] = [event.clientX, event.clientY];
  const after = grasp(finger.viewport);
  if (after.spread !== before.spread) finger.viewport.zoom(after.spread / before.spread, before);
  finger.viewport.pan(after.x - before.x, after.y - before.y);
}

/**
 * @param {number} pointer
 * @param {boolean} mayTap
 */
function takeOff(pointer, mayTap) {
  const finger = fingers.get(pointer);
  clearTimeout(finger?.timer);
  if (mayTap) finger?.tap?.();
  holding.get(pointer)?.();
  fingers.delete(pointer);
  holding.delete(pointer);
}

function takeAllOff() {
  for (const pointer of [...fingers.keys(), ...holding.keys()]) takeOff(pointer, false);
}

/**
 * The wheel zooms the diagram, and moves the desk. A pinch on a touchpad comes as a wheel with Ctrl.
 * @param {Viewport} viewport
 * @param {WheelEvent} event
 */
function turnWheel(viewport, event) {
  event.preventDefault();
  leaveCurrent();
  const [right, down] = [event.deltaX, event.deltaY].map((delta) => delta * (event.deltaMode ? 25 : 1));
  if (event.ctrlKey || (viewport === diagram && Math.abs(down) > Math.abs(right))) {
    viewport.zoom(Math.exp(-down * 0.002), { x: event.clientX, y: event.clientY });
  } else {
    viewport.pan(-right - down, 0);
  }
}

for (const viewport of [diagram, desk]) {
  viewport.frame.addEventListener("pointerdown", (event) => putDown(viewport, event));
  viewport.frame.addEventListener("wheel", (event) => turnWheel(viewport, event), { passive: false });
  viewport.frame.addEventListener("contextmenu", (event) => event.preventDefault());
  // The browser would move the focus at the start of a drag, and after a tap back out of the answer that it opened.
  viewport.frame.addEventListener("mousedown", (event) => event.preventDefault());
  // And it would click whatever the tap has just opened beneath the finger.
  viewport.frame.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
}
addEventListener("pointermove", move);
addEventListener("pointerup", (event) => takeOff(event.pointerId, true));
addEventListener("pointercancel", (event) => takeOff(event.pointerId, false));
addEventListener("blur", takeAllOff);
on("lost", takeAllOff);
