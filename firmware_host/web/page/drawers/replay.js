// @ts-check
// The time slider, which puts a moment of any run on the panel, with the station as it was then.
import { endGuide } from "../answers/guide.js";
import { onStatus, pastMoment, showPast } from "../box/shown.js";
import { on, send } from "../box/socket.js";
import { byId, html, keepList } from "../common/elements.js";
import { asItIs, setText } from "../common/language.js";
import { WORDS } from "../common/words.js";
import { whileOpen } from "./drawer.js";
import { logLine } from "./event-log.js";
/** @import { Phrase, Run } from "../box/messages.js" */

const LIST_EVERY = 2000;
const PLAY_EVERY = 200;
const ONE_STEP = 1000;

const [chooser, slider, play] = [byId("run", HTMLSelectElement), byId("time", HTMLInputElement), byId("play")];

/** @type {Run[]} */
let runs = [];
/** @type {number | null} Only one moment is asked for at a time. This one comes next. */
let wanted = null;
let isAsking = false;
let player = 0;
let troubleWith = "";

const chosenRun = () => runs.find(({ id }) => String(id) === chooser.value);

/** @param {number} time */
function goTo(time) {
  wanted = time;
  if (isAsking) return;
  endGuide();
  send("moment", { run: Number(chooser.value), at: Math.round(time) });
  [wanted, isAsking] = [null, true];
}

/** @param {boolean} isPlaying */
function setPlaying(isPlaying) {
  clearInterval(player);
  play.setAttribute("aria-pressed", String(isPlaying));
  if (!isPlaying) return;
  const isAtEnd = slider.valueAsNumber >= Number(slider.max);
  const [from, began] = [isAtEnd ? Number(slider.min) : slider.valueAsNumber, Date.now()];
  player = setInterval(() => {
    slider.valueAsNumber = from + Date.now() - began;
    goTo(slider.valueAsNumber);
    if (slider.valueAsNumber >= Number(slider.max)) setPlaying(false);
  }, PLAY_EVERY);
}

/** @param {number | null | undefined} time */
function jumpTo(time) {
  setPlaying(false);
  if (time === null || time === undefined) return;
  slider.valueAsNumber = time;
  goTo(slider.valueAsNumber);
}

function fitSlider() {
  const run = chosenRun();
  [slider.min, slider.max] = [String(run?.first ?? 0), String(run?.last ?? 0)];
  if (!pastMoment() && !isAsking) slider.value = slider.max;
}

/** @param {Phrase | null} words */
function showTrouble(words) {
  setText(byId("journal-trouble"), words ?? asItIs("")).hidden = !words;
}

on("runs", (listed) => {
  const chosen = pastMoment() || isAsking ? chooser.value : null;
  runs = listed.runs.toReversed();
  keepList(chooser, runs, ({ id }) => id, ({ id, started }) => html("option", { value: id }, `${id}: ${started.slice(0, 16).replace("T", " ")}`));
  chooser.value = chosen ?? String(runs[0]?.id);
  byId("replay").hidden = !runs.length;
  if (!runs.length) showTrouble(WORDS.nothingKept);
  else if (troubleWith !== "moment") showTrouble(null);
  fitSlider();
});

on("moment", (moment) => {
  if (!isAsking) return;
  isAsking = false;
  showTrouble(null);
  showPast(moment);
  if (wanted !== null) goTo(wanted);
});

function stopAsking() {
  [wanted, isAsking] = [null, false];
  setPlaying(false);
}

on("journal_trouble", ({ about, text }) => {
  if (about === "remark") return;
  stopAsking();
  showTrouble(asItIs(text));
  troubleWith = about;
  if (about === "runs") byId("replay").hidden = true;
});

on("lost", stopAsking);

let wasInThePast = false;
onStatus(() => {
  const moment = pastMoment();
  if (wasInThePast && !moment) stopAsking();
  wasInThePast = moment !== null;
  byId("time-shown").textContent = moment?.time ?? "";
  byId("caveat").textContent = moment?.caveat ?? "";
  slider.setAttribute("aria-valuetext", moment?.time ?? "");
  byId("past-events").replaceChildren(...(moment?.events ?? []).map(logLine).reverse());
});

slider.addEventListener("input", () => jumpTo(slider.valueAsNumber));
slider.addEventListener("keydown", (event) => {
  const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
  if (!way) return;
  event.preventDefault();
  jumpTo(slider.valueAsNumber + way * ONE_STEP);
});
chooser.addEventListener("change", () => {
  fitSlider();
  jumpTo(chosenRun()?.last);
});
byId("earlier").addEventListener("click", () => jumpTo(pastMoment() ? pastMoment()?.earlier : chosenRun()?.last));
byId("later").addEventListener("click", () => jumpTo(pastMoment()?.later));
play.addEventListener("click", () => setPlaying(play.getAttribute("aria-pressed") !== "true"));
// Being right up to date costs the box a write, so that is asked for only as the drawer opens.
whileOpen("journal", LIST_EVERY, (hasJustOpened) => send("runs", { up_to_now: hasJustOpened }));
