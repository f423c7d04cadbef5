// @ts-check
// A button, or a signal's knob, which may also be pulled or turned.
import { isUp } from "../box/shown.js";
import { markWhileUp } from "../panel/lights.js";
import { hold, inTurn, press, setAndSee } from "./contacts.js";
import { Control } from "./control.js";
/** @import { Move } from "../box/messages.js" */
/** @import { Tool, Touch } from "./control.js" */

export class PushButton extends Control {
  /** @param {SVGGraphicsElement} element */
  constructor(element) {
    super(element);
    /** @type {Record<string, string>} By what the hand does: "press", or a tool. */
    this.presses = JSON.parse(element.dataset.actions ?? "{}");
    /** @type {Record<string, string>} By tool. These stay as they are turned. */
    this.turns = JSON.parse(element.dataset.turns ?? "{}");
    this.ways = Object.entries({ ...this.presses, ...this.turns });
    this.contacts = this.ways.map(([, contact]) => contact);
    markWhileUp(element, "pressed", Object.values(this.presses));
    for (const [way, contact] of Object.entries(this.turns)) markWhileUp(element, way, [contact]);
  }

  /** @override */
  get tools() {
    return [...super.tools, .../** @type {Tool[]} */ (this.ways.map(([way]) => way).filter((way) => way !== "press"))];
  }

  /** @override */
  lasts() {
    return this.element.classList.contains("button");
  }

  /**
   * @override
   * @param {Move} move
   */
  placeFor(move) {
    const way = "contact" in move ? this.ways.find(([, contact]) => contact === move.contact)?.[0] : undefined;
    if (!way || !("contact" in move)) return super.placeFor(move);
    return { part: this.shape, tool: way === "press" || !move.closed ? undefined : /** @type {Tool} */ (way) };
  }

  /**
   * @override
   * @param {Touch} touch
   */
  work({ tool, move }) {
    const turns = Object.values(this.turns);
    const turned = turns.find(isUp);
    let contact = turned ?? Object.fromEntries(this.ways)[tool ?? "press"] ?? turns[0];
    if (move && "contact" in move) contact = move.contact;
    if (turns.includes(contact)) {
      const closed = move && "contact" in move ? move.closed : !turned;
      return inTurn(() => setAndSee(turns.map((each) => [each, closed && each === contact])));
    }
    const { grip } = this.element.dataset;
    return grip === "held" ? hold(contact) : press(contact, grip === "between");
  }
}
