// @ts-check
// Asks why, and keeps the answer up to date beside the thing that was asked about.
import { isUp, mayOperate, pastMoment, station } from "../box/shown.js";
import { on, send, takeStep } from "../box/socket.js";
import { html, keepList } from "../common/elements.js";
import { firstStopIn, focus } from "../common/focus.js";
import { asItIs, setText, text } from "../common/language.js";
import { SENTENCES, WORDS } from "../common/words.js";
import { openCircuit } from "../drawers/ladder.js";
import { inTurn, setContact } from "../hands/contacts.js";
import { signalHead } from "../panel/signal-heads.js";
import { advise } from "./beacon.js";
import { closeBubble, openBubble } from "./bubble.js";
import { offersFor, showOffers } from "./offers.js";
/** @import { Action, Answer } from "../box/messages.js" */
/** @import { Offer } from "./offers.js" */

const ASK_EVERY = 500;

/** @param {string} line */
const asSentence = (line) => line.charAt(0).toUpperCase() + line.slice(1);

class Question {
  /**
   * @param {string} words
   * @param {Element} beside
   */
  constructor(words, beside) {
    this.words = words;
    this.beside = beside;
    this.isAnswered = false;
    this.gist = html("p", { class: "gist" });
    this.advice = html("p", { class: "advice" });
    this.offers = html("p", { class: "buttons" });
    this.lines = html("ul", { lang: "en" });
    this.faults = html("p", { class: "buttons" });
  }

  get content() {
    const signal = station()?.signals.find(({ name }) => this.words === `signal ${name}`);
    const said = html("div", { "aria-live": "polite" }, this.gist, this.advice);
    return [
      html("div", { class: "lead" }, ...(signal ? [signalHead(signal, "answer")] : []), said),
      this.offers,
      html("details", {}, html("summary", {}, text(WORDS.details)), this.lines),
      html("details", {}, html("summary", {}, text(WORDS.simulate)), this.faults),
    ];
  }

  /** @param {Answer} answer */
  show({ lines: all, hindrance, relay, actions }) {
    const advice = pastMoment() ? undefined : hindrance?.advice;
    // What a signal shows is news of its own. Of anything else, the advice says it all.
    const adviceLeads = advice && !this.words.startsWith("signal ");
    const lines = adviceLeads ? all : all.slice(1);
    setText(this.gist, adviceLeads ? advice.words : asItIs(asSentence(all[0]))).lang = adviceLeads ? document.documentElement.lang : "en";
    setText(this.advice, advice && !adviceLeads ? advice.words : asItIs(""));
    keepList(this.lines, lines, (line) => line, (line) => html("li", {}, asSentence(line)));
    const path = hindrance?.blame.length ? hindrance.blame : [relay ?? []].flat();
    const allowed = mayOperate() ? actions : [];
    showOffers(this.offers, [
      ...allowed.filter((action) => !action.is_fault).map(offerOf),
      ...(advice ? offersFor(advice, () => advise("bubble", advice.control)) : []),
      ...(path.length ? [{ words: WORDS.relayCircuit, about: path, action: () => openCircuit(path, this.beside) }] : []),
    ]);
    showOffers(this.faults, allowed.filter((action) => action.is_fault).map(offerOf));
    for (const list of [this.lines, this.faults]) list.parentElement?.toggleAttribute("hidden", !list.children.length);
    if (!this.isAnswered && this.beside.matches(":focus-visible")) focus(firstStopIn(this.offers));
    this.isAnswered = true;
  }
}

/** @type {Question | null} */
let open = null;

/**
 * @param {Action} action
 * @returns {Offer}
 */
function offerOf({ words, step, contact, is_fault: isFault }) {
  const action = () => {
    if (step) takeStep(step);
    else inTurn(() => setContact(contact, !isUp(contact)));
    // A train is to be watched, but a fault is to be asked about.
    if (!isFault) closeBubble();
  };
  return { words, about: step, action };
}

const ask = () => open && send("why", { question: open.words });

/**
 * @param {string} words Such as "signal 2".
 * @param {Element} beside
 */
export function askWhy(words, beside) {
  const question = new Question(words, beside);
  const onClose = () => {
    open = null;
    advise("bubble", null);
  };
  const content = question.content;
  for (const each of content) each.toggleAttribute("hidden", each instanceof HTMLDetailsElement);
  openBubble({ beside, label: SENTENCES.why(words), onClose }, ...content);
  open = question;
  ask();
}

on("answer", (answer) => {
  if (answer.question === open?.words) open.show(answer);
});
setInterval(ask, ASK_EVERY);
