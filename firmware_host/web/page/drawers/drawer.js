// @ts-check
// One drawer at a time is open. It takes room from the panel, and so never covers it.
import { channel } from "../common/channel.js";
import { byId } from "../common/elements.js";
import { focus } from "../common/focus.js";
import { setText, wordsFor } from "../common/language.js";

const drawer = byId("drawer");
const tabs = [...byId("tabs").querySelectorAll("[aria-controls]")];

/** @type {string | null} */
let open = null;
/** @type {Element | null} */
let openedFrom = null;
const changes = channel();

/** @param {string} name */
export const isOpen = (name) => open === name;

/** @param {string | null} name */
function show(name) {
  open = name;
  drawer.hidden = name === null;
  for (const section of drawer.querySelectorAll("section")) section.hidden = section.id !== name;
  for (const tab of tabs) tab.setAttribute("aria-expanded", String(tab.getAttribute("aria-controls") === name));
  changes.tell(undefined);
}

/**
 * @param {string} name
 * @param {Element | null} [from] Gets the focus back when it closes.
 */
export function openDrawer(name, from = document.activeElement) {
  openedFrom = from;
  show(name);
  focus(setText(byId("drawer-title"), wordsFor(byId(name).dataset.title)));
}

export function closeDrawer() {
  if (drawer.contains(document.activeElement)) focus(openedFrom);
  show(null);
}

/**
 * Calls `ask` when a drawer opens, and again and again while it is open.
 * @param {string} name
 * @param {number} milliseconds
 * @param {(hasJustOpened: boolean) => void} ask
 */
export function whileOpen(name, milliseconds, ask) {
  changes.listen(() => isOpen(name) && ask(true));
  setInterval(() => isOpen(name) && ask(false), milliseconds);
}

for (const tab of tabs) {
  const name = tab.getAttribute("aria-controls") ?? "";
  tab.addEventListener("click", () => (isOpen(name) ? closeDrawer() : openDrawer(name, tab)));
}
byId("drawer-close").addEventListener("click", closeDrawer);
show(null);
