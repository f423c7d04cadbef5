// @ts-check
// The simulated trains, drawn over the diagram.
import { onPicture, picture } from "../box/shown.js";
import { shapesIn, svg } from "../common/elements.js";
import { diagram, onFace } from "./mounting.js";
/** @import { Train } from "../box/messages.js" */

const UNITS_BETWEEN_SAMPLES = 5;

/** @type {Map<number, SVGGeometryElement>} */
let tracks = new Map();
// The bodies run beneath the knobs, which must stay in sight, and the numbers above them.
const [bodies, numbers] = [svg("g"), svg("g", { class: "trains" })];

/**
 * Gives the spots that a train covers, from tail to head.
 * @param {Train} train
 */
export function courseOf(train) {
  return train.pieces.flatMap(([number, from, to]) => {
    const track = tracks.get(number);
    if (!track) return [];
    const length = track.getTotalLength();
    const samples = Math.max(Math.ceil((Math.abs(to - from) * length) / UNITS_BETWEEN_SAMPLES), 1);
    return Array.from({ length: samples + 1 }, (_, at) => track.getPointAtLength((from + ((to - from) * at) / samples) * length));
  });
}

/** @param {Train} train */
function draw(train) {
  const course = courseOf(train);
  const [tail, head] = [course[0], course.at(-1)];
  if (!head) return;
  const behind = course.findLast((spot) => Math.hypot(spot.x - head.x, spot.y - head.y) > 1) ?? head;
  const angle = (Math.atan2(head.y - behind.y, head.x - behind.x) * 180) / Math.PI;
  const [style, label] = train.wrecked ? ["train wrecked", `✕${train.name}`] : ["train", train.name];
  const width = 10 + 9 * label.length;
  const body = svg("polyline", { class: "body", points: course.map(({ x, y }) => `${x},${y}`).join(" ") });
  const nose = svg("path", { class: "nose", d: "M-3,-9 L8,0 L-3,9 Z", transform: `translate(${head.x} ${head.y}) rotate(${angle})` });
  const plate = svg("rect", { class: "nose", x: tail.x - width / 2, y: tail.y - 9, width, height: 18, rx: 4 });
  bodies.append(svg("g", { class: style, "data-train": train.name }, body, nose));
  numbers.append(svg("g", { class: style }, plate, svg("text", { x: tail.x, y: tail.y + 4.5, "font-size": 13 }, label)));
}

onFace(() => {
  const lines = /** @type {SVGGeometryElement[]} */ (shapesIn(diagram.root, "[data-track]"));
  tracks = new Map(lines.map((line) => [Number(line.dataset.track), line]));
  diagram.root.querySelector(".trains")?.append(bodies);
  diagram.root.append(numbers);
});

onPicture(() => {
  bodies.replaceChildren();
  numbers.replaceChildren();
  picture().trains.forEach(draw);
});
