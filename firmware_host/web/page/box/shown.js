// @ts-check
// The box that the page shows: as it is now, or at a moment from the journal.
import { channel } from "../common/channel.js";
import { on, send } from "./socket.js";
/** @import { Moment, Picture, Station, Status } from "./messages.js" */

/** @type {Picture} */
const NOTHING_OUTSIDE = { trains: [], waiting: [], faults: [], senders: [], actors: [], powered: true, failed_lamps: [] };

/** @typedef {{ station: Station | null, up: Set<string>, picture: Picture, status: Status, moment: Moment | null }} View */

/**
 * @param {Station | null} station
 * @returns {View}
 */
const viewOf = (station) => ({ station, up: new Set(), picture: NOTHING_OUTSIDE, status: { banners: [], locked: [] }, moment: null });

let present = viewOf(null);
let shown = present;
let hasToken = false;
/** @type {Map<string, (() => void)[]>} */
let watchers = new Map();

/** @type {import("../common/channel.js").Channel<Station>} */
const stations = channel();
const [relays, pictures, statuses] = [channel(), channel(), channel()];

export const onStation = stations.listen;
export const onAnyRelay = relays.listen;
export const onPicture = pictures.listen;
export const onStatus = statuses.listen;

/** @param {string | null | undefined} name */
export const isUp = (name) => shown.up.has(name ?? "");
export const picture = () => shown.picture;
export const status = () => shown.status;
export const station = () => shown.station;
/** Gives the moment from the journal that is shown, or null for the present. */
export const pastMoment = () => shown.moment;
export const mayOperate = () => hasToken;

/**
 * Calls `show` now, and whenever one of these relays has moved, until another station is shown.
 * @param {(string | null | undefined)[]} names
 * @param {() => void} show
 */
export function watch(names, show) {
  for (const name of names) {
    if (name) watchers.set(name, [...(watchers.get(name) ?? []), show]);
  }
  show();
}

/** @param {string[]} names */
function haveMoved(names) {
  for (const show of new Set(names.flatMap((name) => watchers.get(name) ?? []))) show();
  relays.tell(undefined);
}

/**
 * @param {View} view
 * @param {boolean} isAnotherStation
 */
function turnTo(view, isAnotherStation) {
  const before = shown.up;
  shown = view;
  document.body.classList.toggle("past", view.moment !== null);
  if (!view.station) return;
  if (isAnotherStation) {
    watchers = new Map();
    stations.tell(view.station);
  }
  haveMoved(view.station.names.filter((name) => before.has(name) !== view.up.has(name)));
  pictures.tell(undefined);
  statuses.tell(undefined);
}

/**
 * @param {Station | null} of
 * @param {number[]} numbers
 */
const named = (of, numbers) => new Set(numbers.map((number) => of?.names[number] ?? ""));

/** @param {Moment} moment */
export function showPast(moment) {
  const then = moment.station ?? shown.station;
  turnTo({ ...viewOf(then), up: named(then, moment.up), status: moment.status, moment }, moment.station !== null);
}

export function showPresent() {
  send("present");
  if (shown !== present) turnTo(present, true);
}

on("access", ({ operate }) => {
  hasToken = operate;
});

on("station", (loaded) => {
  present = viewOf(loaded);
  turnTo(present, true);
});

on("state", ({ up }) => {
  present.up = named(present.station, up);
  if (shown === present) haveMoved([...watchers.keys()]);
});

on("changes", ({ changes }) => {
  const names = present.station?.names ?? [];
  for (const [number, isNowUp] of changes) {
    if (isNowUp) present.up.add(names[number]);
    else present.up.delete(names[number]);
  }
  if (shown === present) haveMoved(changes.map(([number]) => names[number]));
});

on("picture", (latest) => {
  present.picture = latest;
  if (shown === present) pictures.tell(undefined);
});

on("status", (latest) => {
  present.status = latest;
  if (shown === present) statuses.tell(undefined);
});
