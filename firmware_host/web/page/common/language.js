// @ts-check
// English or Dutch. An element keeps both its texts, so a change of language rebuilds nothing.
import { byId, html } from "./elements.js";
import { remember, remembered } from "./storage.js";
import { WORDS } from "./words.js";
/** @import { Phrase } from "../box/messages.js" */

/** @type {WeakMap<Element, Phrase>} */
const texts = new WeakMap();
/** @type {WeakMap<Element, Phrase>} */
const labels = new WeakMap();
let isDutch = (remembered("language") ?? navigator.language).startsWith("nl");

/** @param {Phrase} phrase */
export const say = (phrase) => phrase[isDutch ? 1 : 0];

/** @param {Element} element */
function write(element) {
  const [words, label] = [texts.get(element), labels.get(element)];
  // A status is read out at every change, so the same words are not written twice.
  if (words && element.textContent !== say(words)) element.textContent = say(words);
  if (label) element.setAttribute("aria-label", say(label));
}

/**
 * @template {Element} Kind
 * @param {Kind} element
 * @param {Phrase} phrase
 */
export function setText(element, phrase) {
  texts.set(element, phrase);
  write(element);
  return element;
}

/**
 * @template {Element} Kind
 * @param {Kind} element
 * @param {Phrase} phrase
 */
export function setLabel(element, phrase) {
  labels.set(element, phrase);
  write(element);
  return element;
}

/** @param {Phrase} phrase */
export const text = (phrase) => setText(html("span"), phrase);

/**
 * @param {string} words That are the same in both, or that the box gives in English only.
 * @returns {Phrase}
 */
export const asItIs = (words) => [words, words];

/** @param {string | null | undefined} key One that index.html uses. */
export function wordsFor(key) {
  const found = /** @type {Record<string, Phrase>} */ (WORDS)[key ?? ""];
  if (!found) throw new Error(`there are no words for ${key}`);
  return found;
}

function writeAll() {
  document.documentElement.lang = isDutch ? "nl" : "en";
  byId("language").lang = isDutch ? "en" : "nl";
  document.querySelectorAll("*").forEach(write);
}

for (const each of document.querySelectorAll("[data-words]")) setText(each, wordsFor(each.getAttribute("data-words")));
for (const each of document.querySelectorAll("[data-label]")) setLabel(each, wordsFor(each.getAttribute("data-label")));
setLabel(setText(byId("language"), ["NL", "EN"]), ["NL: Nederlands", "EN: English"]);
byId("language").addEventListener("click", () => {
  isDutch = !isDutch;
  remember("language", isDutch ? "nl" : "en");
  writeAll();
});
writeAll();
