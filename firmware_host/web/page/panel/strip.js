// @ts-check
// The whole station in a strip, with a frame round the part that is in view. A touch on it moves the view.
import { onPicture, picture } from "../box/shown.js";
import { byId, shapesIn, svg, withAttributes } from "../common/elements.js";
import { lightLamp, markWhileUp } from "./lights.js";
import { diagram, onFace } from "./mounting.js";
import { courseOf } from "./train-marks.js";

const strip = byId("strip");
// The arrows and typed names do its job for the keyboard.
const drawing = strip.appendChild(svg("svg", { preserveAspectRatio: "none", "aria-hidden": true }));
const [trains, inView] = [svg("g"), svg("rect", { class: "in-view" })];

/**
 * @param {Element} line
 * @param {string} style
 */
const copyOf = (line, style) => drawing.appendChild(svg("polyline", { class: style, points: line.getAttribute("points") ?? "" }));

function showFrame() {
  const { seen, whole } = diagram;
  const [x, y] = [Math.max(seen.left, whole.left), Math.max(seen.top, whole.top)];
  withAttributes(inView, { x, y, width: Math.min(seen.width, whole.width), height: Math.min(seen.height, whole.height) });
}

/** @param {PointerEvent} event */
function moveView(event) {
  const [box, { whole }] = [strip.getBoundingClientRect(), diagram];
  const [across, down] = [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
  diagram.jumpTo({ x: whole.x + across * whole.width, y: whole.y + down * whole.height });
}

onFace(() => {
  const { x, y, width, height } = diagram.whole;
  drawing.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
  drawing.replaceChildren(inView);
  for (const track of shapesIn(diagram.root, "[data-track]")) copyOf(track, "rail");
  for (const lock of shapesIn(diagram.root, "[data-any]")) markWhileUp(copyOf(lock, "locked"), "on", JSON.parse(lock.dataset.any ?? "[]"));
  for (const lamp of shapesIn(diagram.root, "polyline.occupation")) lightLamp(copyOf(lamp, "occupied"), lamp.dataset.lamp ?? "");
  drawing.append(trains);
  showFrame();
});

onPicture(() => {
  const courses = picture().trains.map((train) => courseOf(train).map(({ x, y }) => `${x},${y}`));
  trains.replaceChildren(...courses.map((course) => svg("polyline", { class: "running", points: course.join(" ") })));
});

diagram.moves.listen(showFrame);
strip.addEventListener("pointerdown", (event) => {
  strip.setPointerCapture(event.pointerId);
  moveView(event);
});
strip.addEventListener("pointermove", (event) => {
  if (strip.hasPointerCapture(event.pointerId)) moveView(event);
});
