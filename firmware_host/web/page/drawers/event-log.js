// @ts-check
// What holds now, what has happened, and the health of the loop and its devices.
import { showOffers } from "../answers/offers.js";
import { offersForBanner } from "../answers/status.js";
import { onStatus, station, status } from "../box/shown.js";
import { on } from "../box/socket.js";
import { byId, html, keepList } from "../common/elements.js";
import { setText } from "../common/language.js";
import { SENTENCES } from "../common/words.js";

const KEPT = 200;
/** @type {Record<string, string>} So that colour is not the only sign. */
const MARKS = { refusal: "✕ ", fault: "⚠ ", accident: "⚠ " };

const list = byId("event-list");

/** @param {{ time: string, kind: string, text: string }} entry */
export const logLine = ({ time, kind, text }) => html("li", { class: kind }, html("time", {}, time), " ", (MARKS[kind] ?? "") + text);

on("events", ({ events }) => {
  list.prepend(...events.map(logLine).reverse());
  while (list.children.length > KEPT) list.lastElementChild?.remove();
});
on("station", () => list.replaceChildren());

onStatus(() => {
  const { banners, locked } = status();
  setText(byId("routes"), SENTENCES.lockedRoutes(locked.join(", ")));
  keepList(byId("banners"), banners, ({ key, level }) => [key, level], ({ level }) => html("li", { class: level }, html("p"), html("p", { class: "buttons" })), (item, banner) => {
    setText(item.children[0], banner.advice.words);
    showOffers(item.children[1], offersForBanner(banner));
  });
});

on("report", ({ loop, devices }) => {
  const faults = Object.values(devices);
  const working = faults.length ? ` ${faults.filter((fault) => !fault).length} of ${faults.length} devices work.` : "";
  byId("health").textContent = `It runs ${station()?.mode}.${working} Loop: ${loop}.`;
});
