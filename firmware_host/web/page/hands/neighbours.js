// @ts-check
// Which control lies next to another.
import { middleOf } from "../common/elements.js";
import { viewportOf } from "../panel/mounting.js";
import { allControls, isInView } from "./controls.js";
/** @import { Control } from "./control.js" */

const ASIDE_COUNTS = 3;
const LEAST_AHEAD = 4;

/** @param {Control} control */
const spotOf = (control) => middleOf(control.shape.getBoundingClientRect());

/**
 * @param {Control} from
 * @param {{ x: number, y: number }} arrow
 * @param {Control[]} among
 */
function nearest(from, arrow, among) {
  const start = spotOf(from);
  const ahead = among.flatMap((control) => {
    const spot = spotOf(control);
    const [right, down] = [spot.x - start.x, spot.y - start.y];
    const [along, aside] = [right * arrow.x + down * arrow.y, Math.abs(right * arrow.y + down * arrow.x)];
    return along >= LEAST_AHEAD ? [{ control, distance: along + ASIDE_COUNTS * aside }] : [];
  });
  return ahead.sort((a, b) => a.distance - b.distance)[0]?.control;
}

/**
 * Gives the next control that way. From the edge of the diagram it goes on to the dock, and back.
 * @param {Control} from
 * @param {{ x: number, y: number }} arrow
 */
export function neighbourOf(from, arrow) {
  const isWithIt = (/** @type {Control} */ control) => viewportOf(control.element) === viewportOf(from.element);
  const elsewhere = () => allControls().filter((control) => !isWithIt(control) && isInView(control));
  const [own, other] = [from.element.closest(".viewport"), elsewhere()[0]?.element.closest(".viewport")];
  const next = nearest(from, arrow, allControls().filter(isWithIt));
  if (next || !own || !other) return next;
  const [here, there] = [own.getBoundingClientRect(), other.getBoundingClientRect()];
  const isBeside = there.left >= here.right || there.right <= here.left;
  return isBeside === Boolean(arrow.x) ? nearest(from, arrow, elsewhere()) : undefined;
}
