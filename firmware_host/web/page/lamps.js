// Lamps that have failed, and the buttons that make them fail in the simulation.
import { button } from "./dom.js";
import { on, step } from "./link.js";
import { isUp, watch } from "./relays.js";

let failed = new Set();
let shows = [];
let provedBy = new Map();

// A failed lamp gives no light, whatever its output does. Nor does any lamp of a signal that is proved dark.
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

export function lampActions(kind, name, station) {
  const isSimulated = (contact) => !station.wired.includes(contact);
  const belongs = (lamp) =>
    kind === "relay" ? lamp === name : [`panel.${kind}.${name}.`, `${kind}.${name}.lamp.`].some((start) => lamp.startsWith(start));
  const label = (lamp) => `Blow ${kind === "relay" ? "" : lamp.split(".").at(-1)} ${lamp.startsWith("panel.") ? "panel " : ""}lamp`;
  const found = station.lamps
    .filter((lamp) => belongs(lamp) && isSimulated(provedBy.get(lamp)))
    .map((lamp) => button(label(lamp), () => step(`blow ${lamp}`)));
  if (kind !== "signal" || !isSimulated(`signal.${name}.lit`)) return found;
  return [button("Darken", () => step(`darken ${name}`)), button("Repair", () => step(`repair signal ${name}`)), ...found];
}

on("station", (station) => {
  [failed, shows] = [new Set(), []];
  provedBy = new Map(
    station.signals.flatMap(({ name, lamps }) => Object.values(lamps).map(([output]) => [output, `signal.${name}.lit`])),
  );
});

on("picture", (picture) => {
  if (picture.failed_lamps.join() === [...failed].join()) return;
  failed = new Set(picture.failed_lamps);
  for (const show of shows) show();
});
