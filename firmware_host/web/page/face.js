// Puts the panel on the page and lights it. It shows outputs of the circuit and decides nothing.
import { byId, toggle } from "./dom.js";
import { showAsLamp } from "./lamps.js";
import { isUp, watch } from "./relays.js";

const HALF_A_FLASH = 400;

export function showFace(station) {
  const face = new DOMParser().parseFromString(station.face, "image/svg+xml").documentElement;
  byId("panel").replaceChildren(face);
  for (const lamp of face.querySelectorAll("[data-lamp]")) showAsLamp(lamp, lamp.dataset.lamp, lamp.dataset.flasher);
  for (const track of face.querySelectorAll("[data-any]")) {
    const locks = JSON.parse(track.dataset.any);
    watch(locks, () => track.classList.toggle("on", locks.some(isUp)));
  }
  return face;
}

// One clock for all lamps, so that they flash in step.
setInterval(() => document.body.classList.toggle("dark-phase"), HALF_A_FLASH);
toggle(byId("overlay"), (shown) => document.body.classList.toggle("overlay", shown));
