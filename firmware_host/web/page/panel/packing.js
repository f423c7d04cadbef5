// @ts-check
// Lays the blocks of the desk out in the dock.
import { READABLE_SCALE } from "./viewport.js";

/** @typedef {{ width: number, height: number }} Size */
/** @typedef {Size & { corners: { x: number, y: number }[], scale: number }} Packing */

const GAP = 8;
const SCALES = [1.4, 1.25, 1.1, READABLE_SCALE];

/**
 * Sets them like words on a page.
 * @param {Size[]} blocks
 * @param {number} widest
 * @returns {Packing}
 */
function inRows(blocks, widest) {
  const corners = [];
  let [x, y, width, height] = [GAP, GAP, 0, 0];
  for (const block of blocks) {
    if (x > GAP && x + block.width + GAP > widest) [x, y] = [GAP, height];
    corners.push({ x, y });
    x += block.width + GAP;
    [width, height] = [Math.max(width, x), Math.max(height, y + block.height + GAP)];
  }
  return { corners, width, height, scale: READABLE_SCALE };
}

/**
 * Sets each as far to the left as it will go, beneath another if there is height for that.
 * @param {Size[]} blocks
 * @param {number} highest
 * @returns {Packing}
 */
function toTheRight(blocks, highest) {
  /** @type {DOMRect[]} Each with the gap to its right and below. */
  const taken = [];
  const isFree = (/** @type {DOMRect} */ place) =>
    taken.every((other) => place.left >= other.right || place.right <= other.left || place.top >= other.bottom || place.bottom <= other.top);
  for (const { width, height } of blocks) {
    const [lefts, tops] = [[GAP, ...taken.map(({ right }) => right)], [GAP, ...taken.map(({ bottom }) => bottom)]];
    const places = lefts.flatMap((x) => tops.map((y) => new DOMRect(x, y, width + GAP, height + GAP)));
    const free = places.filter((place) => (place.top === GAP || place.bottom <= highest) && isFree(place));
    taken.push(free.sort((a, b) => a.left - b.left || a.top - b.top)[0]);
  }
  const [width, height] = [Math.max(...taken.map(({ right }) => right)), Math.max(...taken.map(({ bottom }) => bottom))];
  return { corners: taken, width, height, scale: READABLE_SCALE };
}

/**
 * Gives the largest packing that fits the room. If none does, it runs on to the right, as no label may shrink.
 * @param {Size[]} blocks
 * @param {Size} room
 */
export function pack(blocks, room) {
  for (const scale of SCALES) {
    const packing = inRows(blocks, room.width / scale);
    if (packing.width * scale <= room.width && packing.height * scale <= room.height) return { ...packing, scale };
  }
  const tallest = Math.max(...blocks.map(({ height }) => height + 2 * GAP));
  return toTheRight(blocks, Math.max(room.height / READABLE_SCALE, tallest));
}
