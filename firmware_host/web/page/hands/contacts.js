// @ts-check
// Closes and opens contacts, one movement after the other. That is all that a hand can do to the box.
import { isUp } from "../box/shown.js";
import { on, send } from "../box/socket.js";

const SHORTEST_PRESS = 120;
const HELD_FOR = 20000;
const ANSWER_WITHIN = 1500;
const LOOK_EVERY = 15;

/** @typedef {() => void} Lift What happens when the finger comes off. */

let lastMovement = Promise.resolve();
/** @type {{ contact: string, hasFinger: boolean, isUsed: boolean, timer: number } | null} */
let held = null;

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** @param {() => unknown} movement It begins when those before it have ended. */
export function inTurn(movement) {
  lastMovement = lastMovement.then(movement).then(() => {}, reportError);
}

/**
 * @param {string} name
 * @param {boolean} closed
 */
export const setContact = (name, closed) => send("contact", { name, closed });

/**
 * Tells whether the box has taken the changes in.
 * @param {[string, boolean][]} changes
 */
export async function setAndSee(changes) {
  for (const [name, closed] of changes) setContact(name, closed);
  const haveArrived = () => changes.every(([name, closed]) => isUp(name) === closed);
  for (const giveUp = Date.now() + ANSWER_WITHIN; !haveArrived() && Date.now() < giveUp; ) await pause(LOOK_EVERY);
  return haveArrived();
}

/** @param {string} contact */
function pushDown(contact) {
  inTurn(() => {
    setContact(contact, true);
    return pause(SHORTEST_PRESS);
  });
}

/**
 * @param {string} contact
 * @param {boolean} keepsHeld A held button stays down for a further press.
 * @returns {Lift}
 */
export function press(contact, keepsHeld) {
  pushDown(contact);
  return () => {
    inTurn(() => setContact(contact, false));
    if (!keepsHeld) finishWithHeld();
  };
}

/**
 * Presses a button that goes with another control, and keeps it down for that. A second press lets it go.
 * @param {string} contact
 * @returns {Lift}
 */
export function hold(contact) {
  const wasHeld = held?.contact === contact;
  letGoOfHeld();
  if (wasHeld) return () => {};
  const grip = { contact, hasFinger: true, isUsed: false, timer: 0 };
  held = grip;
  pushDown(contact);
  return () => {
    grip.hasFinger = false;
    if (held === grip && grip.isUsed) letGoOfHeld();
    else if (held === grip) grip.timer = setTimeout(letGoOfHeld, HELD_FOR);
  };
}

export function finishWithHeld() {
  if (held?.hasFinger) held.isUsed = true;
  else letGoOfHeld();
}

export function letGoOfHeld() {
  if (!held) return;
  const { contact, timer } = held;
  clearTimeout(timer);
  held = null;
  inTurn(() => setContact(contact, false));
}

on("lost", letGoOfHeld);
on("station", letGoOfHeld);
addEventListener("blur", letGoOfHeld);
