// @ts-check
// Typing a name goes to the thing that has it.
import { litControl } from "../answers/beacon.js";
import { byId, html } from "../common/elements.js";
import { focus, isOnThePage } from "../common/focus.js";
import { text } from "../common/language.js";
import { WORDS } from "../common/words.js";
import { allControls, goTo } from "./controls.js";
import { onWorked } from "./working.js";
/** @import { Control } from "./control.js" */

/** @typedef {{ name: string, label: string, rank: number, go: () => void }} Place */

const FORGET_AFTER = 2500;
const note = byId("finder");

let typed = "";
/** @type {Place[]} */
let found = [];
let at = 0;
let timer = 0;
let isAfterABegin = false;

/**
 * Tells whether a key is the browser's, or a field's.
 * @param {KeyboardEvent} event
 */
export function isTyping(event) {
  const hasAltGr = event.getModifierState?.("AltGraph");
  const isShortcut = !hasAltGr && (event.ctrlKey || event.metaKey || event.altKey);
  return isShortcut || (event.target instanceof Element && event.target.matches("input, select"));
}

/**
 * Of things with the same name, the likeliest comes first.
 * @param {Control} control
 */
function rankOf(control) {
  const { classList } = control.element;
  if (control === litControl()) return 0;
  if (classList.contains("end")) return isAfterABegin ? 1 : 4;
  if (classList.contains("knob")) return 2;
  if (classList.contains("line")) return 3;
  return control.contacts.length ? 3 : 5;
}

/** @returns {Place[]} */
function places() {
  const buttons = [...document.querySelectorAll("#tools button, #tabs button, #status button")].filter(isOnThePage);
  return [
    ...allControls().map((control) => ({ name: control.name, label: control.label, rank: rankOf(control), go: () => goTo(control) })),
    ...buttons.map((each) => ({ name: each.textContent ?? "", label: each.textContent ?? "", rank: 6, go: () => focus(each) })),
  ];
}

/** @param {string} name */
const plain = (name) => name.toLowerCase().replaceAll(" ", "");

function search() {
  const wanted = plain(typed);
  const fit = (/** @type {Place} */ { name }) => [plain(name) === wanted, plain(name).startsWith(wanted), plain(name).includes(wanted), true].indexOf(true);
  const all = places().filter((place) => fit(place) < 3);
  const best = Math.min(...all.map(fit));
  found = all.filter((place) => fit(place) === best).sort((a, b) => a.rank - b.rank);
  at = 0;
}

function show() {
  found[at]?.go();
  const more = found.length > 1 ? [` (${at + 1}/${found.length}, `, text(WORDS.tabForNext), ")"] : [];
  note.replaceChildren(html("p", {}, html("b", {}, typed), ": ", found[at]?.label ?? text(WORDS.noSuchName), ...more));
  clearTimeout(timer);
  timer = setTimeout(forget, FORGET_AFTER);
}

function forget() {
  [typed, found] = ["", []];
  note.replaceChildren();
}

/**
 * A name begins with a letter or digit. A space goes on with it only where a name has one.
 * @param {string} key
 */
function continuesName(key) {
  if (key === " ") return Boolean(typed) && found.every(({ name }) => name.toLowerCase().startsWith(`${typed.toLowerCase()} `)) && found.length > 0;
  return typed ? key.length === 1 && !"?+".includes(key) : /^[\p{L}\p{N}]$/u.test(key);
}

// It hears a key before the rest of the page does.
addEventListener("keydown", (event) => {
  if (isTyping(event) || ["Shift", "AltGraph", "CapsLock"].includes(event.key)) return;
  if (event.key === "Tab" && found.length > 1) {
    at = (at + (event.shiftKey ? found.length - 1 : 1)) % found.length;
  } else if (continuesName(event.key) || (event.key === "Backspace" && typed.length > 1)) {
    typed = event.key === "Backspace" ? typed.slice(0, -1) : typed + event.key;
    search();
  } else {
    return forget();
  }
  event.preventDefault();
  show();
}, { capture: true });

onWorked(({ element: { classList } }) => {
  if (classList.contains("knob") || classList.contains("end")) isAfterABegin = classList.contains("knob");
});
