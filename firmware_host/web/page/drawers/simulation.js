// @ts-check
// The simulated trains, their clock and their faults. A button shows what the box reports, never what was asked of it.
import { askWhy } from "../answers/question.js";
import { mayOperate, onPicture, onStation, pastMoment, picture, station } from "../box/shown.js";
import { on, send, takeStep } from "../box/socket.js";
import { button, byId, html, keepList } from "../common/elements.js";
import { asItIs, setText, text } from "../common/language.js";
import { SENTENCES, WORDS } from "../common/words.js";
import { signalHead } from "../panel/signal-heads.js";
/** @import { Phrase, Signal } from "../box/messages.js" */

/** @typedef {{ name: string, doing: Phrase, orders: [Phrase, string][] }} Row */

const sender = byId("sender", HTMLSelectElement);
const mayOrder = () => mayOperate() && !pastMoment();

/** Gives each switch with whether it is on, and the step that turns it. */
function switches() {
  const [{ actors, powered }, box] = [picture(), station()];
  const actor = (/** @type {"traffic" | "demonstration"} */ name) => {
    const isOn = actors.includes(name);
    return { words: WORDS[name], isOn, step: `${name} ${isOn ? "off" : "on"}` };
  };
  const power = { words: WORDS.powerCut, isOn: !powered, step: `power ${powered ? "off" : "on"}` };
  return [...(box?.trains ? [actor("traffic")] : []), ...(box?.wired.length ? [] : [actor("demonstration")]), ...(box?.power ? [power] : [])];
}

function showSwitches() {
  /** @param {Phrase} words */
  const turn = (words) => {
    const step = switches().find((each) => each.words === words)?.step ?? "";
    // Without trains it would have nothing to show.
    if (step === "demonstration on" && station()?.trains && !picture().actors.includes("traffic")) takeStep("traffic on");
    takeStep(step);
  };
  keepList(
    byId("switches"),
    mayOrder() ? switches() : [],
    ({ words }) => words,
    ({ words }) => button(text(words), () => turn(words)),
    (element, { isOn }) => element.setAttribute("aria-pressed", String(isOn)),
  );
}

/** @param {Row} row */
function trainItem({ name, orders }) {
  const buttons = orders.map(([words, verb]) => button(text(words), () => takeStep(`${verb} ${name}`)));
  const told = html("p", {}, html("b", {}, text(SENTENCES.train(name))), " ", html("span", { class: "doing" }));
  return html("li", {}, told, html("p", { class: "buttons" }, ...buttons));
}

function showTrains() {
  /** @type {[Row["orders"], Row["orders"]]} */
  const [onTheTrack, outside] = mayOrder()
    ? [[[WORDS.reverse, "reverse"], [WORDS.waveOn, "wave"], [WORDS.remove, "remove"]], [[WORDS.withdraw, "remove"]]]
    : [[], []];
  const rows = [
    ...picture().trains.map(({ name, doing_words: doing }) => ({ name, doing, orders: onTheTrack })),
    ...picture().waiting.map(({ name, reason }) => ({ name, doing: reason, orders: outside })),
  ];
  keepList(byId("train-list"), rows, ({ name, orders }) => [name, orders], trainItem, (item, { doing }) => setText(item.querySelector(".doing") ?? item, doing));
}

function showFaults() {
  keepList(byId("faults"), picture().faults, (fault) => fault, ({ words, repair }) =>
    html("li", {}, text(words), " ", ...(mayOrder() ? [button(text(WORDS.undo), () => takeStep(repair))] : [])),
  );
}

/** @param {Signal} signal */
function signalButton(signal) {
  const element = button(signalHead(signal, "drawer"), () => askWhy(`signal ${signal.name}`, element));
  element.append(signal.name);
  return element;
}

onPicture(() => {
  const lines = mayOrder() && station()?.trains ? picture().senders : [];
  keepList(sender, lines, (line) => line, (line) => html("option", { value: line }, line));
  byId("sending").hidden = !lines.length;
  showSwitches();
  showTrains();
  showFaults();
});

onStation(({ signals, speeds, trains }) => {
  byId("no-trains").hidden = trains;
  byId("signals").replaceChildren(...signals.map(signalButton));
  keepList(byId("speeds"), mayOrder() ? speeds : [], (speed) => speed, (speed) =>
    button(text(speed ? asItIs(`×${speed}`) : WORDS.pause), () => send("speed", { speed }), { value: speed }),
  );
});

on("report", ({ speed }) => {
  for (const each of byId("speeds").querySelectorAll("button")) each.setAttribute("aria-pressed", String(Number(each.value) === speed));
});

byId("send").addEventListener("click", () => takeStep(`train from ${sender.value}`));
