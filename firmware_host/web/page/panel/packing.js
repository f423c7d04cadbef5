// @ts-check
// Lays the blocks of the desk out in rows, like words on a page.
import { READABLE_SCALE } from "./viewport.js";

/** @typedef {{ width: number, height: number }} Size */
/** @typedef {Size & { corners: { x: number, y: number }[], scale: number }} Packing */

const GAP = 8;
const WIDEN_BY = 40;
const LARGER_SCALES = [1.4, 1.25, 1.1];

/**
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
 * Gives the largest packing that fits the room. If none does, it runs on to the right, as no label may shrink.
 * @param {Size[]} blocks
 * @param {Size} room
 */
export function pack(blocks, room) {
  for (const scale of LARGER_SCALES) {
    const packing = inRows(blocks, room.width / scale);
    if (packing.width * scale <= room.width && packing.height * scale <= room.height) return { ...packing, scale };
  }
  const height = Math.max(room.height, inRows(blocks, Infinity).height);
  for (let width = room.width / READABLE_SCALE; ; width += WIDEN_BY) {
    const packing = inRows(blocks, width);
    if (packing.height <= height) return packing;
  }
}
