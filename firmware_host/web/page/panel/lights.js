// @ts-check
// Lights lamps from the outputs of the circuit. It decides nothing.
import { isUp, onPicture, onStation, picture, watch } from "../box/shown.js";
import { byId, shapesIn } from "../common/elements.js";
import { rememberedSwitch } from "../common/storage.js";
/** @import { Station } from "../box/messages.js" */

const HALF_A_FLASH = 400;

/** @type {Map<string, string>} For a signal's lamp, the contact that proves it. */
let provedBy = new Map();
/** @type {(() => void)[]} */
let lamps = [];
let failed = "";

/**
 * A failed lamp gives no light, whatever its output does. Nor does any lamp of a signal that is proved dark.
 * @param {Element} element
 * @param {string} output
 * @param {string | null} [flasher]
 */
export function lightLamp(element, output, flasher) {
  const proving = provedBy.get(output);
  const show = () => {
    const isOut = picture().failed_lamps.includes(output) || (proving !== undefined && isUp(output) && !isUp(proving));
    element.classList.toggle("on", isUp(output) && !isOut);
    element.classList.toggle("flashing", isUp(flasher));
    element.classList.toggle("out", isOut);
  };
  lamps.push(show);
  watch([output, flasher, proving], show);
}

/**
 * Gives an element a class while any of these relays is up.
 * @param {Element} element
 * @param {string} style
 * @param {(string | null | undefined)[]} relays
 */
export function markWhileUp(element, style, relays) {
  watch(relays, () => element.classList.toggle(style, relays.some(isUp)));
}

/**
 * @param {Element} face
 * @param {Station} station
 */
export function lightFace(face, station) {
  provedBy = new Map(station.signals.flatMap((signal) => signal.lamps.map(({ output }) => [output, signal.lit])));
  for (const lamp of shapesIn(face, "[data-lamp]")) lightLamp(lamp, lamp.dataset.lamp ?? "", lamp.dataset.flasher);
  for (const track of shapesIn(face, "[data-any]")) markWhileUp(track, "on", JSON.parse(track.dataset.any ?? "[]"));
  for (const symbol of shapesIn(face, "[data-lit]")) {
    watch([symbol.dataset.lit], () => symbol.classList.toggle("dark", !isUp(symbol.dataset.lit)));
  }
  for (const [kind, style] of Object.entries({ collar: "collared", marker: "marked", seal: "unsealed", board: "on" })) {
    for (const each of shapesIn(face, `[data-${kind}]`)) markWhileUp(each, style, [each.dataset[kind]]);
  }
}

// Whoever lights lamps imports this module, so this comes before they do so for a new station.
onStation(() => {
  lamps = [];
});

onPicture(() => {
  const now = picture().failed_lamps.join();
  if (now !== failed) lamps.forEach((show) => show());
  failed = now;
});

// One clock for all lamps, so that they flash in step.
setInterval(() => document.body.classList.toggle("dark-phase"), HALF_A_FLASH);
rememberedSwitch(byId("overlay"), (isOn) => document.body.classList.toggle("overlay", isOn));
