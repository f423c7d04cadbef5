// @ts-check
// A window on a drawing, which can be moved and zoomed. At scale 1, a unit of the drawing is a pixel.
import { channel } from "../common/channel.js";
import { clamp, middleOf, svg } from "../common/elements.js";

/** @typedef {{ x: number, y: number }} Spot */

/** The face is drawn to be read and touched at scale 1. This is a shade more, so that no rounding takes it below that. */
export const READABLE_SCALE = 1.005;
const LARGEST_SCALE = 3;
const GLIDE_TIME = 350;
const KEEP_FROM_EDGE = 12;

export class Viewport {
  /** @param {HTMLElement} frame */
  constructor(frame) {
    this.frame = frame;
    this.root = frame.appendChild(svg("svg", { role: "group" }));
    this.whole = new DOMRect(0, 0, 1, 1);
    this.centre = { x: 0, y: 0 };
    this.scale = READABLE_SCALE;
    /** The visitor has chosen the scale, so a new size of the window leaves it alone. */
    this.isZoomed = false;
    this.moves = channel();
    this.glide = 0;
  }

  /** The scale at which all of it is in view. */
  get fitting() {
    return Math.min(this.frame.clientWidth / this.whole.width, this.frame.clientHeight / this.whole.height);
  }

  /** The part of the drawing that is in view. */
  get seen() {
    const frame = this.frame.getBoundingClientRect();
    const [width, height] = [frame.width / this.scale, frame.height / this.scale];
    return new DOMRect(this.centre.x - width / 2, this.centre.y - height / 2, width, height);
  }

  show() {
    if (!this.frame.clientHeight) return;
    const [{ width, height }, { whole }] = [this.seen, this];
    this.centre = {
      x: within(this.centre.x, whole.left, whole.right, width),
      y: within(this.centre.y, whole.top, whole.bottom, height),
    };
    this.root.setAttribute("viewBox", `${this.seen.x} ${this.seen.y} ${width} ${height}`);
    this.moves.tell(undefined);
  }

  /** @param {Spot} centre */
  jumpTo(centre) {
    this.stopGliding();
    this.centre = centre;
    this.show();
  }

  /** @param {Spot} goal */
  glideTo(goal) {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return this.jumpTo(goal);
    this.stopGliding();
    const [from, began] = [this.centre, performance.now()];
    const advance = () => {
      const part = Math.min((performance.now() - began) / GLIDE_TIME, 1);
      const eased = part * (2 - part);
      this.centre = { x: from.x + (goal.x - from.x) * eased, y: from.y + (goal.y - from.y) * eased };
      this.glide = part < 1 ? requestAnimationFrame(advance) : 0;
      this.show();
    };
    advance();
  }

  stopGliding() {
    cancelAnimationFrame(this.glide);
    this.glide = 0;
  }

  /**
   * Drags the drawing by so many pixels.
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.jumpTo({ x: this.centre.x - right / this.scale, y: this.centre.y - down / this.scale });
  }

  /**
   * @param {number} factor
   * @param {Spot} [fixed] The place on the screen at which the drawing stays put.
   */
  zoom(factor, fixed) {
    const middle = middleOf(this.frame.getBoundingClientRect());
    const before = this.scale;
    this.scale = clamp(before * factor, Math.min(this.fitting, READABLE_SCALE), LARGEST_SCALE);
    this.isZoomed = true;
    const grown = 1 - this.scale / before;
    this.pan(((fixed ?? middle).x - middle.x) * grown, ((fixed ?? middle).y - middle.y) * grown);
  }

  /**
   * Gives where an element lies in the drawing.
   * @param {Element} element
   */
  placeOf(element) {
    const box = element.getBoundingClientRect();
    const { a: scale, e: left, f: top } = this.root.getScreenCTM() ?? new DOMMatrix();
    return new DOMRect((box.x - left) / scale, (box.y - top) / scale, box.width / scale, box.height / scale);
  }

  /**
   * Gives the centre that brings a place into view, moving only along an axis on which it is out; null if it is in.
   * @param {DOMRect} place
   */
  centreFor(place) {
    const [{ seen, whole }, middle] = [this, middleOf(place)];
    const isOutAcross = isOut([place.left, place.right], [seen.left, seen.right], [whole.left, whole.right]);
    const isOutDown = isOut([place.top, place.bottom], [seen.top, seen.bottom], [whole.top, whole.bottom]);
    if (!isOutAcross && !isOutDown) return null;
    return { x: isOutAcross ? middle.x : this.centre.x, y: isOutDown ? middle.y : this.centre.y };
  }

  /**
   * @param {Element} element
   * @param {boolean} [gently]
   */
  reveal(element, gently = false) {
    const centre = this.centreFor(this.placeOf(element));
    if (centre && gently) this.glideTo(centre);
    else if (centre) this.jumpTo(centre);
  }
}

/**
 * Keeps a window of this size on the drawing, along one axis.
 * @param {number} centre
 * @param {number} start
 * @param {number} end
 * @param {number} size
 */
function within(centre, start, end, size) {
  return size >= end - start ? (start + end) / 2 : clamp(centre, start + size / 2, end - size / 2);
}

/**
 * Tells whether something is too near an edge beyond which there is more to see. Each argument is a start and an end.
 * @param {[number, number]} place
 * @param {[number, number]} seen
 * @param {[number, number]} whole
 */
function isOut(place, seen, whole) {
  const isBefore = place[0] < seen[0] + KEEP_FROM_EDGE && seen[0] > whole[0] + 1;
  return isBefore || (place[1] > seen[1] - KEEP_FROM_EDGE && seen[1] < whole[1] - 1);
}
