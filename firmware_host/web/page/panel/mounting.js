// @ts-check
// Takes the face apart: the diagram goes into one viewport, and the desk into a dock that stays in reach.
import { onStation } from "../box/shown.js";
import { channel } from "../common/channel.js";
import { byId, clamp, middleOf, shapesIn, svg } from "../common/elements.js";
import { setLabel, setText } from "../common/language.js";
import { WORDS } from "../common/words.js";
import { lightFace } from "./lights.js";
import { pack } from "./packing.js";
import { READABLE_SCALE, Viewport } from "./viewport.js";

export const ZOOM_STEP = 1.4;
const MARGIN = 20;
const LARGEST_OPENING_SCALE = 1.6;
const DIAGRAM_KEEPS_SCALE = 1.1;
const DOCK_SHARE = { least: 0.3, most: 0.58 };
const LOWEST_FOR_DOCK_BENEATH = 400;
const BEYOND_ALL = 100_000;

export const panel = byId("panel");
export const diagram = new Viewport(byId("diagram"));
export const desk = new Viewport(byId("desk"));
const dock = byId("dock");

/** @type {import("../common/channel.js").Channel<{ isAnotherPlan: boolean }>} */
const faces = channel();
const arrangements = channel();
/** Listens for a new face, once it is on the page. */
export const onFace = faces.listen;
export const onArranged = arrangements.listen;

/** @type {{ holder: SVGGElement, box: DOMRect }[]} */
let blocks = [];
let mounted = "";

/** @param {Element} element */
export const viewportOf = (element) => [diagram, desk].find((each) => each.root.contains(element));

/**
 * Gives the shape by which a control is touched, as its group may hold a label that lies some way off.
 * @param {Element} control
 */
export const touchShapeOf = (control) => control.querySelector(":scope > .touch") ?? control;

/** @param {string} markup */
function mount(markup) {
  const face = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
  const drawn = shapesIn(face, ".diagram")[0];
  const holders = shapesIn(face, ".desk > *").map((block) => svg("g", {}, block));
  const board = () => svg("rect", { class: "board", x: -BEYOND_ALL, y: -BEYOND_ALL, width: 2 * BEYOND_ALL, height: 2 * BEYOND_ALL });
  diagram.root.replaceChildren(...shapesIn(face, "defs"), board(), drawn);
  desk.root.replaceChildren(board(), ...holders);
  for (const { root } of [diagram, desk]) root.setAttribute("class", face.getAttribute("class") ?? "");
  dock.hidden = !holders.length;
  const { x, y, width, height } = drawn.getBBox();
  diagram.whole = new DOMRect(x - MARGIN, y - MARGIN, width + 2 * MARGIN, height + 2 * MARGIN);
  blocks = holders.map((holder) => ({ holder, box: holder.getBBox() }));
}

function addDutch() {
  for (const each of shapesIn(panel, "[data-dutch]")) setText(each, [each.textContent ?? "", each.dataset.dutch ?? ""]);
  for (const each of shapesIn(panel, "[data-dutch-label]")) {
    setLabel(each, [each.getAttribute("aria-label") ?? "", each.dataset.dutchLabel ?? ""]);
  }
}

/** The dock gets the height that the diagram leaves, within bounds. On a low screen it stands beside it. */
function arrangeDock() {
  const { clientWidth: width, clientHeight: height } = panel;
  const isBeside = height < LOWEST_FOR_DOCK_BENEATH && width > 1.5 * height;
  panel.classList.toggle("beside", isBeside);
  const left = height - byId("overview").offsetHeight - diagram.whole.height * DIAGRAM_KEEPS_SCALE;
  const most = isBeside ? height : DOCK_SHARE.most * height;
  const room = { width: dock.clientWidth, height: isBeside ? height : clamp(left, DOCK_SHARE.least * height, most) };
  const packing = pack(blocks.map(({ box }) => box), room);
  blocks.forEach(({ holder, box }, index) => {
    const { x, y } = packing.corners[index];
    holder.setAttribute("transform", `translate(${x - box.x} ${y - box.y})`);
  });
  dock.style.height = isBeside ? "" : `${Math.ceil(Math.min(packing.height * packing.scale, most))}px`;
  desk.whole = new DOMRect(0, 0, packing.width || 1, packing.height || 1);
  if (!desk.isZoomed) desk.scale = packing.scale;
  byId("dock-side").hidden = byId("dock-right").hidden = packing.width * packing.scale <= room.width + 1;
}

function arrange() {
  if (!mounted) return;
  const { x, y } = desk.root.viewBox.baseVal ?? { x: 0, y: 0 };
  arrangeDock();
  desk.jumpTo({ x: x + desk.seen.width / 2, y: y + desk.seen.height / 2 });
  if (!diagram.isZoomed) diagram.scale = clamp(diagram.fitting, READABLE_SCALE, LARGEST_OPENING_SCALE);
  diagram.show();
  arrangements.tell(undefined);
}

/** Shows all of the diagram, and at the next press goes back to where it can be read. */
function toggleWhole() {
  const isWhole = diagram.scale < 1 && diagram.scale <= diagram.fitting;
  diagram.isZoomed = !isWhole && diagram.fitting < 1;
  diagram.scale = diagram.fitting;
  desk.isZoomed = false;
  arrange();
}

onStation((station) => {
  const isAnotherPlan = station.face !== mounted;
  mounted = station.face;
  mount(station.face);
  addDutch();
  lightFace(panel, station);
  if (isAnotherPlan) diagram.centre = middleOf(diagram.whole);
  arrange();
  faces.tell({ isAnotherPlan });
});

setLabel(diagram.root, WORDS.diagram);
setLabel(desk.root, WORDS.desk);
new ResizeObserver(arrange).observe(panel);
byId("zoom-in").addEventListener("click", () => diagram.zoom(ZOOM_STEP));
byId("zoom-out").addEventListener("click", () => diagram.zoom(1 / ZOOM_STEP));
byId("zoom-fit").addEventListener("click", toggleWhole);
