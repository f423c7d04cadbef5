// The state of every input and relay, and who wants to hear of which.
import { on } from "./link.js";

let names = [];
let up = new Set();
let watchers = new Map();
const everyChange = [];

export const isUp = (name) => up.has(name);
export const onAnyChange = (listener) => everyChange.push(listener);

// Until the station is next loaded.
export function watch(watched, show) {
  for (const name of watched) watchers.set(name, [...(watchers.get(name) ?? []), show]);
  show();
}

function changed(which) {
  for (const show of new Set(which.flatMap((name) => watchers.get(name) ?? []))) show();
  for (const listener of everyChange) listener();
}

on("station", (station) => {
  names = station.names;
  up = new Set();
  watchers = new Map();
});

on("state", (state) => {
  up = new Set(state.up.map((number) => names[number]));
  changed(names);
});

on("changes", ({ changes }) => {
  for (const [number, isNowUp] of changes) up[isNowUp ? "add" : "delete"](names[number]);
  changed(changes.map(([number]) => names[number]));
});
