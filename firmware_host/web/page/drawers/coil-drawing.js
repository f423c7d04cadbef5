// @ts-check
// Draws the contacts on a coil: in one column, lit as they are. Branches in parallel hang between a feed
// on their left and a return on their right.
import { isUp } from "../box/shown.js";
import { svg } from "../common/elements.js";
import { say, setText } from "../common/language.js";
import { WORDS } from "../common/words.js";
/** @import { Network, Phrase } from "../box/messages.js" */

const [COLUMN, ROW, LEAD] = [176, 50, 10];
const [INDENT, RETURN] = [14, 7];
const [WIRE_AT, LETTERS_A_LINE] = [14, 19];

/**
 * @param {Network} network
 * @returns {boolean}
 */
function conducts(network) {
  if ("contact" in network) return isUp(network.contact) === network.front;
  return "series" in network ? network.series.every(conducts) : network.parallel.some(conducts);
}

/**
 * @param {Network} network
 * @returns {{ width: number, height: number }}
 */
function sizeOf(network) {
  if ("contact" in network) return { width: COLUMN, height: ROW };
  const sizes = ("series" in network ? network.series : network.parallel).map(sizeOf);
  const [widths, heights] = [sizes.map(({ width }) => width), sizes.map(({ height }) => height)];
  const sum = (/** @type {number[]} */ all) => all.reduce((total, each) => total + each, 0);
  const width = Math.max(COLUMN, ...widths);
  if ("series" in network) return { width, height: sum(heights) };
  return { width: INDENT + width + RETURN, height: sum(heights) + LEAD * (heights.length + 2) };
}

/**
 * Breaks a relay's name after a dot, into at most two lines.
 * @param {string} name
 */
function linesOf(name) {
  const cut = name.length > LETTERS_A_LINE ? name.lastIndexOf(".", LETTERS_A_LINE - 1) + 1 || LETTERS_A_LINE : 0;
  const rest = name.slice(cut);
  return [name.slice(0, cut), rest.length > LETTERS_A_LINE + 1 ? `${rest.slice(0, LETTERS_A_LINE)}…` : rest].filter(Boolean);
}

export class CoilDrawing {
  /**
   * @param {string} name
   * @param {Network | null} coil Null for an input.
   * @param {{ contact: string, words: Phrase } | null} marked
   */
  constructor(name, coil, marked) {
    /** @type {(() => void)[]} */
    this.lightings = [];
    this.marked = marked;
    const { width, height } = coil ? sizeOf(coil) : { width: COLUMN, height: 0 };
    this.root = svg("svg", { width, height: height + 80, role: "group", "aria-label": name });
    const bottom = 20 + height;
    if (coil) {
      this.root.append(svg("text", { x: WIRE_AT - 5, y: 14 }, "+"), svg("text", { x: WIRE_AT - 5, y: bottom + 58 }, "−"));
      this.draw(coil, WIRE_AT, 20, () => true);
      this.wire(`M${WIRE_AT},${bottom} v46`, () => conducts(coil));
    }
    const [body, word] = [svg("rect", { class: "coil", x: 2, y: bottom + 8, width: 28, height: 28 }), svg("text", { x: 38, y: bottom + 27 })];
    this.root.append(body, word);
    this.lightings.push(() => {
      body.classList.toggle("up", isUp(name));
      setText(word, isUp(name) ? WORDS.up : WORDS.down);
    });
    this.light();
  }

  light() {
    for (const show of this.lightings) show();
  }

  /**
   * @param {string} d
   * @param {() => boolean} isLive
   * @param {Element} [parent]
   */
  wire(d, isLive, parent = this.root) {
    const path = parent.appendChild(svg("path", { d }));
    this.lightings.push(() => path.classList.toggle("live", isLive()));
    return path;
  }

  /**
   * @param {Network} network
   * @param {number} x
   * @param {number} y
   * @param {() => boolean} isFed Whether current reaches its top.
   */
  draw(network, x, y, isFed) {
    if ("contact" in network) return this.drawContact(network, x, y, isFed);
    if ("series" in network) {
      return network.series.forEach((part, at) => {
        this.draw(part, x, y, () => isFed() && network.series.slice(0, at).every(conducts));
        y += sizeOf(part).height;
      });
    }
    const { width, height } = sizeOf(network);
    const [right, bottom] = [x - WIRE_AT + width - 3, y + height];
    const tops = network.parallel.map((_, at) => network.parallel.slice(0, at).reduce((top, part) => top + sizeOf(part).height + LEAD, y + LEAD));
    network.parallel.forEach((part, at) => {
      const end = tops[at] + sizeOf(part).height;
      this.wire(`M${x},${tops[at - 1] ?? y} V${tops[at]} h${INDENT}`, isFed);
      this.draw(part, x + INDENT, tops[at], isFed);
      this.wire(`M${x + INDENT},${end} H${right} V${bottom - LEAD} H${x} V${bottom}`, () => isFed() && conducts(part));
    });
  }

  /**
   * @param {{ contact: string, front: boolean }} contact
   * @param {number} x
   * @param {number} y
   * @param {() => boolean} isFed
   */
  drawContact(contact, x, y, isFed) {
    const name = contact.contact;
    const group = this.root.appendChild(svg("g", { tabindex: 0, role: "button", "data-contact": name }));
    const isMarked = this.marked?.contact === name;
    const lines = linesOf(name).map((line) => svg("text", {}, line));
    if (this.marked && isMarked) lines.push(setText(svg("text", { class: "mark" }), this.marked.words));
    lines.forEach((line, at) => line.setAttribute("transform", `translate(${x + 18} ${y + ROW / 2 + 4 + 14 * (at - (lines.length - 1) / 2)})`));
    group.classList.toggle("marked", isMarked);
    group.append(svg("rect", { x: x - WIRE_AT + 2, y: y + 2, width: COLUMN - 4, height: ROW - 5, rx: 5 }), ...lines);
    const passes = () => isFed() && conducts(contact);
    const [top, bottom] = [y + ROW / 2 - 10, y + ROW / 2 + 10];
    this.wire(`M${x},${y} V${top}`, isFed, group);
    this.wire(`M${x},${bottom} V${y + ROW}`, passes, group);
    const blade = this.wire("", passes, group);
    for (const cy of [top, bottom]) group.append(svg("circle", { class: contact.front ? "front" : "back", cx: x, cy, r: 3.5 }));
    this.lightings.push(() => {
      blade.setAttribute("d", `M${x},${top} l${conducts(contact) ? "0,20" : "11,16"}`);
      group.setAttribute("aria-label", `${name}: ${say(conducts(contact) ? WORDS.closed : WORDS.open)}`);
    });
  }
}
