// @ts-check
// How this panel and this page are worked.
import { onStation } from "../box/shown.js";
import { on } from "../box/socket.js";
import { byId, html } from "../common/elements.js";
import { setText } from "../common/language.js";
import { KEYBOARD_HELP, PAGE_HELP } from "../common/words.js";
/** @import { Phrase } from "../box/messages.js" */

/**
 * @param {string} id
 * @param {Phrase[]} phrases
 */
const fill = (id, phrases) => byId(id).replaceChildren(...phrases.map((phrase) => setText(html("li"), phrase)));

fill("page-help", PAGE_HELP);
fill("keyboard-help", KEYBOARD_HELP);
onStation(({ instructions }) => fill("instructions", instructions));

on("file", ({ warnings }) => {
  byId("warnings").hidden = !warnings.length;
  byId("warnings").textContent = warnings.join("\n");
});
