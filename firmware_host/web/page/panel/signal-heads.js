// @ts-check
// A signal as its driver sees it: colour lights, or a mast with arms.
import { isUp, onStation, watch } from "../box/shown.js";
import { html, svg } from "../common/elements.js";
import { setLabel } from "../common/language.js";
import { SENTENCES } from "../common/words.js";
import { lightLamp, markWhileUp } from "./lights.js";
/** @import { Signal } from "../box/messages.js" */

const COLOURS_FROM_THE_TOP = ["green", "yellow", "white", "red"];

/** @type {Map<string, HTMLElement>} By signal and place. Each is made once, as it stays joined to its relays. */
let made = new Map();

/** @param {Signal["lamps"][number]} lamp */
function light({ name, output, flasher }) {
  // A departure light is a V, for "vertrek".
  const legend = name === "departure" ? "V" : (name.split("_").at(-1) ?? "");
  const element = COLOURS_FROM_THE_TOP.includes(name) ? html("i", { class: name }) : html("i", { class: "digit" }, legend);
  lightLamp(element, output, flasher);
  return element;
}

/** @param {Signal} signal */
function colourLights({ lamps }) {
  const place = (/** @type {{ name: string }} */ { name }) => [...COLOURS_FROM_THE_TOP, name].indexOf(name);
  return html("span", { class: "lights" }, ...lamps.toSorted((a, b) => place(a) - place(b)).map(light));
}

/** @param {Signal} signal */
function semaphore({ arms }) {
  const drawing = svg("svg", { width: 34, height: 26 + 14 * arms.length }, svg("path", { class: "mast", d: "M6,12 V200" }));
  arms.forEach((output, index) => {
    const arm = svg("g", { class: "arm" }, svg("rect", { x: -3, y: -2.5, width: 21, height: 5 }), svg("circle", { cx: 19, r: 4 }));
    markWhileUp(arm, "on", [output]);
    drawing.append(svg("g", { transform: `translate(6 ${20 + 14 * index})` }, arm));
  });
  return drawing;
}

/**
 * @param {Signal} signal
 * @param {string} place Where on the page it goes.
 */
export function signalHead(signal, place) {
  const key = `${place} ${signal.name}`;
  const known = made.get(key);
  if (known) return known;
  const head = html("span", { class: "signal-head", role: "img" }, signal.arms.length ? semaphore(signal) : colourLights(signal));
  markWhileUp(head, "dimmed", [signal.dimmer]);
  watch([signal.lit, ...signal.aspects.map(([, relay]) => relay)], () => {
    const aspect = signal.aspects.findLast(([, relay]) => isUp(relay))?.[0];
    setLabel(head, aspect && isUp(signal.lit) ? SENTENCES.shows(signal.name, aspect) : SENTENCES.isDark(signal.name));
  });
  made.set(key, head);
  return head;
}

onStation(() => {
  made = new Map();
});
