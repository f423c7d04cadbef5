// @ts-check
// Moving along a desk that is wider than its dock.
import { closeBubble, openBubble } from "../answers/bubble.js";
import { button, byId, html, middleOf, shapesIn } from "../common/elements.js";
import { WORDS } from "../common/words.js";
import { leaveCurrent } from "../hands/controls.js";
import { desk } from "./mounting.js";

const PART_OF_THE_VIEW = 0.7;
const MARGIN = 8;
const [menu, toTheLeft, toTheRight] = [byId("dock-menu"), byId("dock-left"), byId("dock-right")];

/** @param {number} way */
function leaf(way) {
  leaveCurrent();
  desk.glideTo({ x: desk.centre.x + way * PART_OF_THE_VIEW * desk.seen.width, y: desk.centre.y });
}

/** @param {Element} block */
function itemFor(block) {
  const show = () => {
    closeBubble();
    leaveCurrent();
    const place = desk.placeOf(block);
    desk.glideTo({ x: place.left - MARGIN + desk.seen.width / 2, y: middleOf(place).y });
  };
  return html("li", {}, button(block.getAttribute("aria-label") ?? "", show));
}

menu.addEventListener("click", () => {
  const items = shapesIn(desk.root, ':scope > g > [role="group"]').map(itemFor);
  openBubble({ beside: menu, label: WORDS.partsOfTheDesk, takesFocus: true }, html("ul", { class: "menu" }, ...items));
});
toTheLeft.addEventListener("click", () => leaf(-1));
toTheRight.addEventListener("click", () => leaf(1));

desk.moves.listen(() => {
  toTheLeft.setAttribute("aria-disabled", String(desk.seen.left <= desk.whole.left + 1));
  toTheRight.setAttribute("aria-disabled", String(desk.seen.right >= desk.whole.right - 1));
});
