// @ts-check
// The station's name, what it runs on, and the way to the other boxes of its line.
import { openBubble } from "./answers/bubble.js";
import { onStation } from "./box/shown.js";
import { byId, html } from "./common/elements.js";
import { asItIs, setText } from "./common/language.js";
import { WORDS } from "./common/words.js";

/** @type {[string, string][]} */
let line = [];

onStation((station) => {
  document.title = `${station.name} – Seinhuis`;
  byId("name").textContent = station.name;
  setText(byId("mode"), station.speeds.length ? WORDS.simulated : asItIs(station.mode));
  line = station.line;
  byId("line").hidden = !line.length;
});

byId("line").addEventListener("click", () => {
  const links = line.map(([name, href]) => html("li", {}, html("a", { href }, name)));
  openBubble({ beside: byId("line"), label: WORDS.otherBoxes, takesFocus: true }, html("ul", { class: "menu" }, ...links));
});
