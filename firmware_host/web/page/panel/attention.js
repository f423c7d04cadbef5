// @ts-check
// Keeps the diagram on the part where something happens, except while the visitor is busy with it.
import { onAnyRelay, onPicture, pastMoment, picture } from "../box/shown.js";
import { byId, middleOf, shapesIn } from "../common/elements.js";
import { isOnThePage } from "../common/focus.js";
import { diagram, onFace } from "./mounting.js";
import { courseOf } from "./train-marks.js";

const ROOM_ROUND_A_TRAIN = 70;
const FOLLOW_AGAIN_AFTER = 120_000;

let isFollowing = true;
let stoppedAt = 0;
/** @type {string | null} */
let chosenTrain = null;

/**
 * Follows a train, until the visitor next touches the diagram.
 * @param {string | null} name With none, any will do.
 */
export function followTrain(name) {
  [chosenTrain, isFollowing] = [name, true];
}

export function stopFollowing() {
  [isFollowing, stoppedAt] = [false, Date.now()];
}

/** @param {{ x: number, y: number }} spot */
const around = ({ x, y }) => new DOMRect(x - ROOM_ROUND_A_TRAIN, y - ROOM_ROUND_A_TRAIN / 2, 2 * ROOM_ROUND_A_TRAIN, ROOM_ROUND_A_TRAIN);

/** @param {string} selector */
const spotsOf = (selector) => shapesIn(diagram.root, selector).filter(isOnThePage).map((shape) => middleOf(shape.getBBox()));

/** Gives the places of the trains; without any, of occupied track; without that, of locked routes. */
function busyPlaces() {
  const trains = picture().trains.filter(({ name }) => chosenTrain === null || name === chosenTrain);
  const heads = trains.flatMap((train) => courseOf(train).slice(-1));
  if (heads.length || chosenTrain !== null) return heads.map(around);
  const occupied = picture().senders.length ? [] : spotsOf(".occupation.on");
  return (occupied.length ? occupied : spotsOf(".lock.on")).map(around);
}

function follow() {
  isFollowing ||= Date.now() > stoppedAt + FOLLOW_AGAIN_AFTER && !document.querySelector("#diagram .asked");
  if (!isFollowing || diagram.glide || pastMoment()) return;
  const places = busyPlaces();
  if (places.length && places.every((place) => diagram.centreFor(place))) diagram.glideTo(middleOf(places[0]));
}

/** Opens where the most signals and points are, at the level of the running lines and not of the sidings. */
function openOnTheBusiestPart() {
  const spots = spotsOf(".symbol, .point");
  const { width, height } = diagram.seen;
  const crowds = spots.map(({ x, y }) => spots.filter((other) => Math.abs(other.x - x) < width / 2.5 && Math.abs(other.y - y) < height / 2.5));
  const crowd = crowds.reduce((largest, each) => (each.length > largest.length ? each : largest), []);
  if (!crowd.length) return;
  const lines = spotsOf(".line");
  const mean = (/** @type {number[]} */ all) => all.reduce((sum, each) => sum + each, 0) / all.length;
  diagram.jumpTo({ x: mean(crowd.map(({ x }) => x)), y: mean((lines.length ? lines : crowd).map(({ y }) => y)) });
}

onFace(({ isAnotherPlan }) => {
  chosenTrain = null;
  if (isAnotherPlan) openOnTheBusiestPart();
});
onPicture(follow);
onAnyRelay(follow);

// Nothing may slide away from under a hand that is about to work it.
for (const sign of ["pointerdown", "wheel", "focusin"]) byId("map").addEventListener(sign, stopFollowing, { passive: true });
diagram.frame.addEventListener("pointermove", () => {
  if (chosenTrain === null) stopFollowing();
});
