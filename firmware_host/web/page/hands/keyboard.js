// @ts-check
// Working the panel by keyboard. Typing a name is the finder's job.
import { advisedPlace, litControl } from "../answers/beacon.js";
import { closeBubble, enterBubble } from "../answers/bubble.js";
import { askWhy } from "../answers/question.js";
import { pastMoment } from "../box/shown.js";
import { on } from "../box/socket.js";
import { middleOf } from "../common/elements.js";
import { closeDrawer } from "../drawers/drawer.js";
import { ZOOM_STEP, diagram, viewportOf } from "../panel/mounting.js";
import { letGoOfHeld } from "./contacts.js";
import { controlAt, currentControl, goTo } from "./controls.js";
import { isTyping } from "./finder.js";
import { neighbourOf } from "./neighbours.js";
import { chooseTool, chosenTool } from "./tools.js";
import { letSpringBack, offerPositions, touchControl } from "./working.js";
/** @import { Lift } from "./contacts.js" */
/** @import { Control, Touch } from "./control.js" */

/** @type {Record<string, { x: number, y: number }>} */
const ARROWS = { ArrowLeft: { x: -1, y: 0 }, ArrowRight: { x: 1, y: 0 }, ArrowUp: { x: 0, y: -1 }, ArrowDown: { x: 0, y: 1 } };
/** @type {Record<string, number>} */
const ZOOMS = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP };

/** @type {Map<string, Lift>} By the key that is down. */
const pressing = new Map();

/**
 * @param {KeyboardEvent} event
 * @param {Control} control
 * @param {Touch} touch
 */
function pressWith(event, control, touch) {
  if (!event.repeat && !pressing.has(event.code)) pressing.set(event.code, touchControl(control, touch));
}

/** @param {string} code */
function lift(code) {
  pressing.get(code)?.();
  pressing.delete(code);
}

/**
 * Tells whether the key was one for a control.
 * @param {KeyboardEvent} event
 * @param {Control} control
 */
function onControl(event, control) {
  const arrow = ARROWS[event.key];
  if (arrow && event.shiftKey) {
    const position = control.positionTowards(arrow);
    if (position !== undefined) pressWith(event, control, { position });
  } else if (arrow) {
    goTo(neighbourOf(control, arrow));
  } else if (event.key === "Enter" || event.key === " ") {
    const isHanging = control.hangers.has(chosenTool() ?? "force") && chosenTool() !== "board";
    if (control.choices.length > 2 && !advisedPlace(control) && !isHanging && !pastMoment()) offerPositions(control);
    else pressWith(event, control, {});
  } else if (event.key === "?") {
    askWhy(control.question, control.element);
  } else {
    return event.key === "Tab" && !event.shiftKey && enterBubble();
  }
  return true;
}

/**
 * Tells whether the key was one for the whole page.
 * @param {KeyboardEvent} event
 * @param {Control | undefined} control
 */
function onPage(event, control) {
  if (event.key in ZOOMS) {
    const viewport = (control && viewportOf(control.element)) ?? diagram;
    viewport.zoom(ZOOMS[event.key], control && middleOf(control.shape.getBoundingClientRect()));
  } else if (event.key === ".") {
    goTo(litControl());
  } else if (event.key in ARROWS && event.target instanceof Element && !event.target.closest("#drawer, #bubble, #mistakes")) {
    goTo(currentControl());
  } else {
    return false;
  }
  return true;
}

/** @param {KeyboardEvent} event */
function escape(event) {
  letGoOfHeld();
  letSpringBack();
  chooseTool(null);
  if (!closeBubble() && event.target instanceof Element && event.target.closest("#drawer, #tabs")) closeDrawer();
}

addEventListener("keydown", (event) => {
  if (event.key === "Escape") return escape(event);
  if (event.defaultPrevented || isTyping(event)) return;
  const control = controlAt(event.target);
  if ((control && onControl(event, control)) || onPage(event, control)) event.preventDefault();
});
addEventListener("keyup", (event) => lift(event.code));

const liftAll = () => [...pressing.keys()].forEach(lift);
addEventListener("blur", liftAll);
on("lost", liftAll);
