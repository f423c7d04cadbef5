// @ts-check
// A key or switch, which stays where it is put.
import { isUp, watch } from "../box/shown.js";
import { shapesIn } from "../common/elements.js";
import { asItIs } from "../common/language.js";
import { inTurn, setAndSee } from "./contacts.js";
import { Control } from "./control.js";
/** @import { Move } from "../box/messages.js" */
/** @import { Touch } from "./control.js" */

export class Key extends Control {
  /** @param {SVGGraphicsElement} element */
  constructor(element) {
    super(element);
    /** @type {(string | null)[]} From the top: the contact that each position closes. */
    this.closes = JSON.parse(element.dataset.positions ?? "[]");
    /** @type {string[]} */
    this.legends = JSON.parse(element.dataset.legends ?? "[]");
    this.parts = shapesIn(element, "[data-position]");
    this.contacts = this.closes.filter((contact) => contact !== null);
    watch(this.contacts, () => {
      this.parts.forEach((part, position) => part.classList.toggle("at", position === this.at));
      element.setAttribute("aria-description", this.legends[this.at] ?? "");
    });
  }

  get at() {
    const closed = this.closes.findIndex(isUp);
    return closed < 0 ? this.closes.indexOf(null) : closed;
  }

  /** @override */
  get choices() {
    return this.legends.map((legend, position) => ({ position, words: asItIs(legend), isAt: position === this.at }));
  }

  /**
   * @override
   * @param {{ x: number, y: number }} arrow
   */
  positionTowards({ x, y }) {
    const next = this.at + x + y;
    return next in this.closes ? next : undefined;
  }

  /**
   * @override
   * @param {Move} move
   */
  placeFor(move) {
    if (!("contact" in move) || !this.contacts.includes(move.contact)) return super.placeFor(move);
    const position = move.closed ? this.closes.indexOf(move.contact) : this.restFrom(move.contact);
    return { part: this.parts[position], position };
  }

  /** @param {string} contact */
  restFrom(contact) {
    return this.closes.includes(null) ? this.closes.indexOf(null) : this.closes.findIndex((each) => each !== contact);
  }

  /**
   * @override
   * @param {Touch} touch
   */
  work({ position = (this.at + 1) % this.closes.length }) {
    const wanted = this.closes[position];
    // It breaks before it makes.
    const inOrder = [...this.contacts.filter((contact) => contact !== wanted), ...(wanted ? [wanted] : [])];
    inTurn(() => setAndSee(inOrder.map((contact) => [contact, contact === wanted])));
  }
}
