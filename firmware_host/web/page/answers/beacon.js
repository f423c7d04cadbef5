// @ts-check
// Lights the control to work next.
import { channel } from "../common/channel.js";
import { svg } from "../common/elements.js";
import { setText } from "../common/language.js";
import { controlFor, onControls } from "../hands/controls.js";
import { TOOLS } from "../hands/tools.js";
import { onArranged, viewportOf } from "../panel/mounting.js";
import { placeBubble } from "./bubble.js";
/** @import { Move } from "../box/messages.js" */
/** @import { Control } from "../hands/control.js" */

const ROOM = 3;

/** @type {Record<"bubble" | "guide" | "banner", Move | null>} What each has advised. The first counts. */
const advised = { bubble: null, guide: null, banner: null };
/** @type {Control | undefined} */
let lit;
let ring = svg("g");

const changes = channel();
export const onLit = changes.listen;
export const litControl = () => lit;

const advisedMove = () => Object.values(advised).find(Boolean) ?? null;

/**
 * Gives how a control is to be worked, if it is the one that is lit.
 * @param {Control} control
 */
export function advisedPlace(control) {
  const move = advisedMove();
  const place = move && control === lit ? control.placeFor(move) : null;
  return move && place ? { move, position: place.position, tool: place.tool } : null;
}

/**
 * Tells whether that is news.
 * @param {keyof typeof advised} adviser
 * @param {Move | null} move
 */
export function advise(adviser, move) {
  if (JSON.stringify(move) === JSON.stringify(advised[adviser])) return false;
  advised[adviser] = move;
  draw();
  return true;
}

export function revealLit() {
  if (lit) viewportOf(lit.element)?.reveal(ring, true);
}

function draw() {
  const move = advisedMove();
  lit?.element.classList.remove("advised");
  ring.remove();
  lit = controlFor(move);
  const [place, viewport] = [move && lit?.placeFor(move), lit && viewportOf(lit.element)];
  if (lit && place && viewport) {
    const box = viewport.placeOf(place.part);
    const outline = { x: box.x - ROOM, y: box.y - ROOM, width: box.width + 2 * ROOM, height: box.height + 2 * ROOM, rx: 12 };
    ring = svg("g", { class: "beacon", "aria-hidden": true }, svg("rect", { class: "under", ...outline }), svg("rect", outline));
    const tool = place.tool && TOOLS.get(place.tool);
    if (tool) ring.append(setText(svg("text", { x: box.x + box.width / 2, y: box.y - 10, "font-size": 14 }), tool));
    viewport.root.append(ring);
    lit.element.classList.add("advised");
  }
  placeBubble();
  changes.tell(undefined);
}

onControls(draw);
onArranged(draw);
