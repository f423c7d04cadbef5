// @ts-check
// A lever, handle or knob of a frame. It goes notch by notch, and stops where its lock would stop a real one.
import { isUp, watch } from "../box/shown.js";
import { send } from "../box/socket.js";
import { shapesIn } from "../common/elements.js";
import { notchWords } from "../common/words.js";
import { markWhileUp } from "../panel/lights.js";
import { finishWithHeld, inTurn, pause, setAndSee, setContact } from "./contacts.js";
import { Control } from "./control.js";
/** @import { Move } from "../box/messages.js" */
/** @import { Tool, Touch } from "./control.js" */

/**
 * @typedef {object} Notch
 * @property {string} name
 * @property {number} angle
 * @property {string[]} contacts
 * @property {string[]} telling Those that tell it from the others.
 * @property {string | null} out The lock that lets it come here from the side of normal.
 * @property {string | null} back The lock that lets it go from here towards normal.
 * @property {string | null} out_way
 * @property {string | null} back_way
 * @property {boolean} springs
 */

const A_NOTCH_TAKES = 140;
const STRAINS_FOR = 400;
const ONLY_PASSED_AT = 30;

export class Lever extends Control {
  /** @param {SVGGraphicsElement} element */
  constructor(element) {
    super(element);
    /** @type {Notch[]} */
    this.notches = JSON.parse(element.dataset.notches ?? "[]");
    this.rest = this.notches.findIndex(({ angle }) => !angle);
    this.contacts = [...new Set(this.notches.flatMap(({ contacts }) => contacts))];
    markWhileUp(element, "caught", [element.dataset.catch]);
    markWhileUp(element, "astray", [element.dataset.astray]);
    watch(this.contacts, () => {
      const { angle, name } = this.notches[this.at];
      element.style.setProperty("--angle", `${angle}deg`);
      element.classList.toggle("thrown", angle !== 0);
      element.setAttribute("aria-description", name);
    });
  }

  get at() {
    const reached = this.notches.filter(({ telling }) => telling.every(isUp));
    return this.notches.indexOf(reached.reduce((a, b) => (Math.abs(b.angle) > Math.abs(a.angle) ? b : a)));
  }

  /** @override */
  get tools() {
    return [...super.tools, /** @type {Tool} */ ("force")];
  }

  /** @override */
  get choices() {
    return this.notches
      .map(({ name }, position) => ({ position, words: notchWords(name), isAt: position === this.at }))
      .filter(({ position }) => Math.abs(this.notches[position].angle) !== ONLY_PASSED_AT);
  }

  /**
   * @override
   * @param {{ x: number, y: number }} arrow
   */
  positionTowards({ x, y }) {
    if (this.notches.length === 2 && y) return y > 0 ? 1 - this.rest : this.rest;
    const ahead = this.choices.map(({ position }) => position).filter((position) => (position - this.at) * (x - y) > 0);
    return x - y > 0 ? ahead[0] : ahead.at(-1);
  }

  /**
   * A touch on the thing itself puts it back, or else throws it to the side that was touched.
   * @param {Touch} touch
   */
  targetOf({ position, side = 1 }) {
    if (position !== undefined) return position;
    if (this.at !== this.rest) return this.rest;
    return this.positionTowards({ x: side, y: 0 }) ?? this.positionTowards({ x: -side, y: 0 }) ?? this.rest;
  }

  /**
   * @override
   * @param {Touch} touch
   */
  lasts(touch) {
    return this.notches[this.targetOf(touch)].springs;
  }

  /**
   * @override
   * @param {Move} move
   */
  placeFor(move) {
    if (!("lever" in move) || move.lever !== this.element.dataset.lever) return super.placeFor(move);
    const position = this.notches.findIndex(({ name }) => name === move.notch);
    if (position < 0) return { part: this.shape };
    return { part: this.element.querySelector(`[data-notch="${position}"]`) ?? this.shape, position };
  }

  /**
   * @override
   * @param {Tool} tool
   * @param {Touch} touch
   */
  hangerFor(tool, touch) {
    const side = this.notches[this.targetOf(touch)].angle < 0 ? "left" : "right";
    return tool === "board" ? shapesIn(this.element, `[data-side="${side}"]`)[0]?.dataset.board : undefined;
  }

  /**
   * @override
   * @param {Touch} touch
   */
  work(touch) {
    inTurn(() => this.moveTo(this.targetOf(touch), touch.tool === "force"));
    return () => inTurn(() => this.notches[this.at].springs && this.moveTo(this.at + Math.sign(this.rest - this.at), false));
  }

  /**
   * @param {number} target
   * @param {boolean} isForced
   */
  async moveTo(target, isForced) {
    const latch = this.element.dataset.catch;
    if (target === this.at) return;
    if (latch && (await setAndSee([[latch, true]]))) await pause(A_NOTCH_TAKES);
    while (this.at !== target && (await this.moveOneNotch(Math.sign(target - this.at), isForced))) await pause(A_NOTCH_TAKES);
    if (latch) setContact(latch, false);
    // An emergency button is needed all the way back, which may take two moves.
    if (this.at === this.rest) finishWithHeld();
  }

  /**
   * Tells whether it got there.
   * @param {number} way
   * @param {boolean} isForced
   */
  async moveOneNotch(way, isForced) {
    const [here, there] = [this.notches[this.at], this.notches[this.at + way]];
    const [lock, lockedWay] = Math.abs(there.angle) > Math.abs(here.angle) ? [there.out, there.out_way] : [here.back, here.back_way];
    if (lock && !isForced && !isUp(lock) && isUp(this.element.dataset.inStep)) {
      this.element.classList.add("strained");
      setTimeout(() => this.element.classList.remove("strained"), STRAINS_FOR);
      send("strain", { lever: this.element.dataset.lever, way: lockedWay });
      return false;
    }
    const contacts = [...new Set([...there.contacts, ...here.contacts])];
    return setAndSee(contacts.map((contact) => [contact, there.contacts.includes(contact)]));
  }
}
