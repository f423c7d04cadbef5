// Buttons and knobs. All that leaves here is a contact that closes or opens.
import { button, byId, html } from "./dom.js";
import { clearRefusal, notice } from "./events.js";
import { on, send } from "./link.js";
import { isUp, watch } from "./relays.js";

const HELD_FOR = 20000;
const MODES = {
  "on-sight": { label: "On sight", key: "o" },
  automatic: { label: "Automatic", key: "a" },
  cancel: { label: "Cancel", key: "c" },
  collar: { label: "Collar", key: "l" },
  marker: { label: "Marker", key: "m" },
  force: { label: "Force", key: "f" },
  board: { label: "Board", key: "b" },
};

let shortcuts = new Map();
let modeButtons = new Map();
let mode = null;
const down = new Set();
// A button that goes with another: whether a finger is still on it, and whether the other has been pressed.
const held = new Map();

export function setContact(name, closed) {
  send({ type: "contact", name, closed });
}

function push(name) {
  down.add(name);
  setContact(name, true);
}

function letGo(name) {
  clearTimeout(held.get(name)?.timer);
  held.delete(name);
  if (down.delete(name)) setContact(name, false);
}

function letGoOfAll() {
  for (const name of [...down]) letGo(name);
  chooseMode(null);
}

function chooseMode(chosen) {
  mode = chosen;
  for (const [name, element] of modeButtons) element.setAttribute("aria-pressed", name === mode);
}

// Each of these starts a press, and gives what ends it.
function hold(name) {
  if (held.has(name)) return () => letGo(name);
  for (const [other, grip] of held) if (!grip.finger) letGo(other);
  const grip = { finger: true, used: false };
  held.set(name, grip);
  push(name);
  return () => {
    grip.finger = false;
    if (grip.used) letGo(name);
    else if (held.get(name) === grip) grip.timer = setTimeout(() => letGo(name), HELD_FOR);
  };
}

function press(name, keepsHeld) {
  push(name);
  return () => {
    letGo(name);
    if (!keepsHeld) finishWithHeld();
  };
}

export function finishWithHeld() {
  for (const [name, grip] of held) {
    grip.used = true;
    if (!grip.finger) letGo(name);
  }
}

export function takeMode() {
  const chosen = mode;
  chooseMode(null);
  return chosen;
}

// Hanging a collar or a marker, or breaking a seal, takes the place of working the control.
export function isGuarded(control) {
  if (mode === "collar" || mode === "marker") {
    const hung = control.dataset[mode];
    if (hung) setContact(hung, !isUp(hung));
    chooseMode(null);
    return true;
  }
  if (!control.dataset.seal || control.classList.contains("unsealed")) return false;
  control.classList.add("unsealed");
  notice("fault", `${control.getAttribute("aria-label")} is sealed: you have broken the seal, and can now work it`);
  return true;
}

function start(control, event) {
  clearRefusal();
  if (isGuarded(control)) return () => {};
  const actions = JSON.parse(control.dataset.actions);
  const turns = JSON.parse(control.dataset.turns ?? "{}");
  const wanted = event.button === 2 ? "cancel" : event.shiftKey ? "on-sight" : mode;
  if (control.classList.contains("knob")) chooseMode(null);
  const turned = Object.values(turns).filter(isUp);
  const turnTo = turns[wanted] ?? (wanted || actions.press ? null : turns["on-sight"]);
  if (wanted === "automatic" && !turnTo && !turned.length && control.classList.contains("knob")) {
    return notice("refusal", "this knob's dot cannot be turned up");
  }
  if (turned.length || turnTo) {
    for (const name of turned) setContact(name, false);
    if (!turned.length) setContact(turnTo, true);
    return () => {};
  }
  const name = actions[wanted] ?? actions.press ?? Object.values(actions)[0];
  if (control.dataset.grip === "held") return hold(name);
  return press(name, control.dataset.grip === "between");
}

// A press lasts for as long as its finger or key, wherever that has moved to.
const endings = new Map();

function begin(source, action) {
  if (!endings.has(source)) endings.set(source, action() ?? (() => {}));
}

function end(source) {
  endings.get(source)?.();
  endings.delete(source);
}

function makeWorkable(element, control) {
  element.addEventListener("pointerdown", (event) => {
    event.stopPropagation();
    begin(event.pointerId, () => start(control, event));
  });
  element.addEventListener("keydown", (event) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    begin(event.code, () => start(control, event));
  });
  element.addEventListener("contextmenu", (event) => event.preventDefault());
}

function underlined(label, key) {
  const at = label.toLowerCase().indexOf(key);
  return html("span", {}, label.slice(0, at), html("u", {}, label[at]), label.slice(at + 1));
}

function addToToolbar(control, contact) {
  const twin = html("button", {}, underlined(control.getAttribute("aria-label"), control.dataset.key));
  makeWorkable(twin, control);
  watch([contact], () => twin.setAttribute("aria-pressed", isUp(contact)));
  shortcuts.set(control.dataset.key, (event) => start(control, event));
  byId("hands").append(twin);
}

function addMode(name) {
  const choose = () => chooseMode(mode === name ? null : name);
  modeButtons.set(name, button(underlined(MODES[name].label, MODES[name].key), choose));
  shortcuts.set(MODES[name].key, choose);
  byId("hands").append(modeButtons.get(name));
}

export function attachHands(face, station) {
  [shortcuts, modeButtons] = [new Map(), new Map()];
  byId("hands").replaceChildren();
  const offered = new Set();
  for (const control of face.querySelectorAll("[data-actions]")) {
    const actions = JSON.parse(control.dataset.actions);
    const turns = JSON.parse(control.dataset.turns ?? "{}");
    const contacts = Object.values(actions);
    watch(contacts, () => control.classList.toggle("pressed", contacts.some(isUp)));
    for (const [way, name] of Object.entries(turns)) watch([name], () => control.classList.toggle(way, isUp(name)));
    control.classList.toggle("wired", contacts.some((name) => station.wired.includes(name)));
    makeWorkable(control, control);
    if (control.dataset.key) addToToolbar(control, actions.press);
    for (const name of Object.keys({ ...actions, ...turns })) offered.add(name);
  }
  for (const [kind, style] of [["collar", "collared"], ["marker", "marked"], ["seal", "unsealed"]]) {
    for (const control of face.querySelectorAll(`[data-${kind}]`)) {
      watch([control.dataset[kind]], () => control.classList.toggle(style, isUp(control.dataset[kind])));
      offered.add(kind);
    }
  }
  if (station.frame) offered.add("force").add("board");
  Object.keys(MODES).filter((name) => offered.has(name)).forEach(addMode);
  letGoOfAll();
}

addEventListener("pointerup", (event) => end(event.pointerId));
addEventListener("pointercancel", (event) => end(event.pointerId));
addEventListener("keyup", (event) => end(event.code));
addEventListener("keydown", (event) => {
  const shortcut = shortcuts.get(event.key.toLowerCase());
  if (event.key === "Escape") letGoOfAll();
  if (!shortcut || event.ctrlKey || event.metaKey || event.altKey || event.target.matches?.("select")) return;
  begin(event.code, () => shortcut(event));
});
addEventListener("blur", () => {
  endings.clear();
  letGoOfAll();
});
on("lost", letGoOfAll);
