// @ts-check
// Lamps that have failed, and the buttons that make them fail in the simulation.
import { button } from "./dom.js";
import { on, step } from "./link.js";
import { isUp, watch } from "./relays.js";

/**
 * @typedef {object} Station
 * @property {string[]} wired The inputs that a pin works.
 * @property {string[]} lamps The outputs that can be blown.
 * @property {{ name: string, lamps: Record<string, [string, string | null]> }[]} signals With each lamp's output and flasher.
 */

/** @type {Set<string>} */
let failed = new Set();
/** @type {(() => void)[]} */
let shows = [];
/** @type {Map<string, string>} For a signal's lamp, the contact that proves it. */
let provedBy = new Map();

/**
 * A failed lamp gives no light, whatever its output does. Nor does any lamp of a signal that is proved dark.
 * @param {Element} element
 * @param {string} output
 * @param {string | null} [flasher]
 */
export function showAsLamp(element, output, flasher) {
  const proving = provedBy.get(output);
  const show = () => {
    const isOut = failed.has(output) || (proving !== undefined && isUp(output) && !isUp(proving));
    element.classList.toggle("on", isUp(output) && !isOut);
    element.classList.toggle("flashing", isUp(flasher));
    element.classList.toggle("out", isOut);
  };
  shows.push(show);
  watch([output, flasher, proving], show);
}

/**
 * @param {string} kind What was asked about: a signal, a point, a relay and so on.
 * @param {string} name
 * @param {Station} station
 * @returns {HTMLElement[]}
 */
export function lampActions(kind, name, station) {
  /** @param {string | undefined} contact */
  const isSimulated = (contact) => contact === undefined || !station.wired.includes(contact);
  const starts = [`panel.${kind}.${name}.`, `${kind}.${name}.lamp.`];
  const found = station.lamps
    .filter((lamp) => (kind === "relay" ? lamp === name : starts.some((start) => lamp.startsWith(start))))
    .filter((lamp) => isSimulated(provedBy.get(lamp)))
    .map((lamp) => button(blowing(kind, lamp), () => step(`blow ${lamp}`)));
  if (kind !== "signal" || !isSimulated(`signal.${name}.lit`)) return found;
  return [button("Darken", () => step(`darken ${name}`)), button("Repair", () => step(`repair signal ${name}`)), ...found];
}

/**
 * @param {string} kind
 * @param {string} lamp
 */
function blowing(kind, lamp) {
  const which = kind === "relay" ? "" : lamp.split(".").at(-1);
  return `Blow ${which} ${lamp.startsWith("panel.") ? "panel " : ""}lamp`;
}

on("station", (/** @type {Station} */ station) => {
  [failed, shows] = [new Set(), []];
  provedBy = new Map(
    station.signals.flatMap(({ name, lamps }) => Object.values(lamps).map(([output]) => [output, `signal.${name}.lit`])),
  );
});

on("picture", (/** @type {{ failed_lamps: string[] }} */ picture) => {
  if (picture.failed_lamps.join() === [...failed].join()) return;
  failed = new Set(picture.failed_lamps);
  for (const show of shows) show();
});
