// @ts-check
// Shows each box of the line, and the tracks between them.
import { keep, kept } from "./kept.js";
import { WORDS } from "./words.js";

/** @typedef {[name: string, sections: string[], doing: string, doingInDutch: string]} Train */
/** @typedef {{id: string, name: string, address: string, powered: boolean, trains: Train[], off: string[]}} Box */
/** @typedef {{boxes: string[], names: string[], sends: boolean[], used: boolean, trouble: string | null}} Join */
/** @typedef {{name: string, time: string, speed: number, boxes: Box[], joins: Join[]}} Line */
/** @typedef {{link: HTMLAnchorElement, facts: HTMLElement, joins: HTMLElement}} Card */

const ASK_EVERY = 500;
const LONGEST_SILENCE = 5000;

/** @type {Line | null} */
let line = null;
/** @type {"needsToken" | "noAnswer" | null} */
let trouble = null;
/** @type {Map<string, Card>} */
let cards = new Map();

const language = () => ((kept("language") ?? navigator.language).startsWith("nl") ? "nl" : "en");
const words = () => WORDS[language()];

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

/**
 * Leaves alone what has not changed, so that a screen reader keeps its place and says nothing twice.
 * @param {HTMLElement} element
 * @param {(Node | string)[]} children
 */
function fill(element, ...children) {
  const wanted = make("div", "", ...children);
  if (wanted.innerHTML !== element.innerHTML) element.replaceChildren(...wanted.childNodes);
}

/**
 * A card lasts for as long as the line has the same boxes, so that its link keeps the focus.
 * @param {Box[]} boxes
 */
function makeCards(boxes) {
  if (boxes.map((box) => box.id).join() === [...cards.keys()].join()) return;
  cards = new Map();
  byId("line").replaceChildren();
  for (const box of boxes) {
    const card = { link: make("a", ""), facts: make("div", ""), joins: make("div", "joins") };
    byId("line").append(make("section", "", make("h2", "", card.link), card.facts), card.joins);
    cards.set(box.id, card);
  }
}

/** @param {Box} box */
function factsOf(box) {
  const signals = box.off.length ? words().off(box.off) : words().noneOff;
  const state = box.powered ? make("p", "quiet", signals) : make("p", "fault", words().noPower);
  return [state, ...box.trains.map((train) => make("p", "", words().train(train)))];
}

/**
 * Shows a track under the first of its two boxes.
 * @param {Join} join
 * @param {Box[]} boxes That box, and those that follow it.
 */
function trackOf(join, [upper, ...following]) {
  const own = join.boxes.indexOf(upper.id);
  const lower = following.find((box) => box.id === join.boxes[1 - own]) ?? upper;
  const farName = lower === following[0] ? join.names[1 - own] : words().trackOf(join.names[1 - own], lower.name);
  const [down, up] = join.trouble ? [false, false] : [join.sends[own], join.sends[1 - own]];
  const ends = [...(down ? [lower.name] : []), ...(up ? [upper.name] : [])];
  const way = ends.length ? words().towards(ends) : words().givenToNeither;
  const state = join.trouble
    ? make("p", "fault", words().noLink)
    : make("p", "quiet", join.used ? `${way}, ${words().inUse}` : way);
  const arrow = make("span", "arrow", `${up ? "▲" : ""} ${down ? "▼" : ""}`);
  arrow.setAttribute("aria-hidden", "true");
  const names = make("p", "", [...new Set([join.names[own], farName])].join(" / "));
  return make("div", `join ${join.trouble ? "down" : join.used ? "used" : ""}`, arrow, make("div", "", names, state));
}

/** @param {Line} line */
function showBoxes({ boxes, joins }) {
  boxes.forEach((box, place) => {
    const card = /** @type {Card} */ (cards.get(box.id));
    const begunHere = joins.filter((join) => boxes.find((each) => join.boxes.includes(each.id)) === box);
    card.link.href = box.address + location.hash;
    fill(card.link, box.name);
    fill(card.facts, ...factsOf(box));
    fill(card.joins, ...begunHere.map((join) => trackOf(join, boxes.slice(place))));
  });
}

/** @param {Line} line */
function clockOf({ time, speed }) {
  return speed === 1 ? time : `${time} (${speed ? `${speed}×` : words().paused})`;
}

function show() {
  const other = words().otherLanguage;
  document.documentElement.lang = language();
  Object.assign(byId("language"), { lang: other.code }).setAttribute("aria-label", other.name);
  fill(byId("language"), other.label);
  fill(byId("trouble"), trouble ? words()[trouble] : "");
  fill(byId("name"), (document.title = line?.name ?? "Seinhuis"));
  fill(byId("clock"), line ? clockOf(line) : "");
  makeCards(line?.boxes ?? []);
  if (line) showBoxes(line);
}

/** Keeps a token that the address holds, and then takes it out of sight. */
function takeToken() {
  const given = new URLSearchParams(location.hash.slice(1)).get("token");
  if (given && keep("token", given)) history.replaceState(null, "", location.pathname);
}

async function ask() {
  try {
    const headers = { Authorization: `Bearer ${encodeURIComponent(kept("token") ?? "")}` };
    const response = await fetch("state", { headers, signal: AbortSignal.timeout(LONGEST_SILENCE) });
    if (response.ok) [line, trouble] = [await response.json(), null];
    else if (response.status === 401) [line, trouble] = [null, "needsToken"];
    else trouble = "noAnswer";
  } catch {
    trouble = "noAnswer";
  }
  setTimeout(ask, ASK_EVERY);
  show();
}

byId("language").addEventListener("click", () => {
  keep("language", words().otherLanguage.code);
  show();
});
addEventListener("hashchange", takeToken);
takeToken();
show();
ask();
