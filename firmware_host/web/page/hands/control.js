// @ts-check
// Anything on the panel that can be reached. This one only answers why; the others are built on it.
import { isUp } from "../box/shown.js";
import { shapesIn } from "../common/elements.js";
import { touchShapeOf } from "../panel/mounting.js";
import { inTurn, setContact } from "./contacts.js";
/** @import { Move, Phrase } from "../box/messages.js" */
/** @import { Lift } from "./contacts.js" */

/** @typedef {"on-sight" | "automatic" | "cancel" | "collar" | "marker" | "force" | "board"} Tool */

/**
 * @typedef {object} Touch
 * @property {number} [position] Of a key or lever: the one that is meant.
 * @property {number} [side] -1 or 1, for a touch on its left or right half.
 * @property {Tool | null} [tool]
 * @property {Move} [move] Just what has been advised.
 */

/** @typedef {{ position: number, words: Phrase, isAt: boolean }} Choice */

export class Control {
  /** @param {SVGGraphicsElement} element */
  constructor(element) {
    this.element = element;
    this.question = element.dataset.why ?? element.dataset.about ?? "";
    this.name = element.dataset.name ?? "";
    /** @type {string[]} Those that it works. */
    this.contacts = [];
    /** @type {Map<Tool, string[]>} The contacts of what can be hung on it. */
    this.hangers = new Map([
      ["collar", [element.dataset.collar ?? []].flat()],
      ["marker", [element.dataset.marker ?? []].flat()],
      ["board", shapesIn(element, "[data-board]").map((board) => board.dataset.board ?? "")],
    ]);
  }

  get shape() {
    return touchShapeOf(this.element);
  }

  get label() {
    return this.element.getAttribute("aria-label") ?? "";
  }

  get isSealed() {
    return this.element.dataset.seal !== undefined && !isUp(this.element.dataset.seal);
  }

  /** @returns {Tool[]} */
  get tools() {
    return [...this.hangers].filter(([, contacts]) => contacts.length).map(([tool]) => tool);
  }

  /** @returns {Choice[]} */
  get choices() {
    return [];
  }

  /** @type {(touch: Touch) => boolean} Tells whether this is a press that lasts for as long as the finger stays. */
  lasts() {
    return false;
  }

  /** @type {(touch: Touch) => Lift | void} */
  work() {}

  /** @type {(arrow: { x: number, y: number }) => number | undefined} Gives the next position that way. */
  positionTowards() {
    return undefined;
  }

  /**
   * Gives where this control must be touched for a move, and with which tool; null if the move is not its own.
   * @param {Move} move
   * @returns {{ part: Element, position?: number, tool?: Tool } | null}
   */
  placeFor(move) {
    const tool = [...this.hangers].find(([, contacts]) => "contact" in move && contacts.includes(move.contact))?.[0];
    return tool ? { part: this.shape, tool } : null;
  }

  /**
   * Hangs a collar, marker or board on it, or takes that off.
   * @param {Tool} tool
   * @param {Touch} touch
   */
  hang(tool, touch) {
    const contacts = this.hangers.get(tool) ?? [];
    const advised = touch.move && "contact" in touch.move ? touch.move.contact : undefined;
    const contact = advised ?? contacts.find(isUp) ?? this.hangerFor(tool, touch) ?? contacts[0];
    inTurn(() => setContact(contact, !isUp(contact)));
  }

  /** @type {(tool: Tool, touch: Touch) => string | undefined} Gives the place that a touch means, if it has several. */
  hangerFor() {
    return undefined;
  }
}
