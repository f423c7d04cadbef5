// The knobs, handles and levers of a frame. Each stops where its lock output would stop a real one.
import { clearRefusal, notice } from "./events.js";
import { finishWithHeld, setContact, takeMode } from "./hands.js";
import { on, send } from "./link.js";
import { isUp, watch } from "./relays.js";

const A_NOTCH_TAKES = 140;
const ANSWER_WITHIN = 1500;
let refused = null;

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

async function setAndWait(changes) {
  for (const [name, closed] of changes) setContact(name, closed);
  const giveUp = Date.now() + ANSWER_WITHIN;
  const arrived = () => changes.every(([name, closed]) => isUp(name) === closed);
  while (!arrived() && Date.now() < giveUp) await pause(15);
  await pause(A_NOTCH_TAKES);
  return arrived();
}

class Lever {
  constructor(element, station) {
    this.element = element;
    this.name = element.dataset.lever;
    this.notches = JSON.parse(element.dataset.notches);
    this.rest = this.notches.findIndex((notch) => !notch.angle);
    this.work = Promise.resolve();
    const contacts = this.notches.flatMap((notch) => notch.contacts);
    element.classList.toggle("wired", contacts.some((name) => station.wired.includes(name)));
    watch([...contacts, element.dataset.catch, `lever.${this.name}.astray`], () => this.show());
    for (const board of element.querySelectorAll("[data-board]")) {
      watch([board.dataset.board], () => board.classList.toggle("on", isUp(board.dataset.board)));
    }
    element.addEventListener("pointerdown", (event) => this.grasp(event));
    element.addEventListener("keydown", (event) => this.type(event));
    element.addEventListener("keyup", () => this.letGo());
  }

  get at() {
    const reached = this.notches.filter((notch) => notch.telling.every(isUp));
    return this.notches.indexOf(reached.reduce((a, b) => (Math.abs(b.angle) > Math.abs(a.angle) ? b : a)));
  }

  next(way) {
    const index = this.at + (Math.abs(this.notches[this.at + way]?.angle) === 30 ? 2 * way : way);
    return this.notches[index] ? index : undefined;
  }

  show() {
    const { element } = this;
    const notch = this.notches[this.at];
    element.style.setProperty("--angle", `${notch.angle}deg`);
    element.classList.toggle("thrown", notch.angle !== 0);
    element.classList.toggle("caught", isUp(element.dataset.catch));
    element.classList.toggle("astray", isUp(`lever.${this.name}.astray`));
    element.setAttribute("aria-valuenow", notch.angle);
    element.setAttribute("aria-valuetext", notch.name);
  }

  // A click on the thing itself puts it back, or else throws it to the side that was clicked.
  grasp(event) {
    event.stopPropagation();
    const dot = event.target.closest("[data-notch]");
    const { left, width } = this.element.getBoundingClientRect();
    const side = event.clientX < left + width / 2 ? -1 : 1;
    const toggled = this.at === this.rest ? (this.next(side) ?? this.next(-side)) : this.rest;
    this.act(dot ? Number(dot.dataset.notch) : toggled, event.shiftKey);
    for (const ending of ["pointerup", "pointercancel"]) addEventListener(ending, () => this.letGo(), { once: true });
  }

  type(event) {
    const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!way && event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    event.stopPropagation();
    const target = way ? this.next(way) : this.notches.length === 2 ? 1 - this.at : this.rest;
    if (this.notches[target] && !event.repeat) this.act(target, event.shiftKey);
  }

  act(target, force) {
    clearRefusal();
    const mode = takeMode();
    if (mode === "marker") return setContact(this.element.dataset.marker, !isUp(this.element.dataset.marker));
    if (mode === "board") return this.hangBoard(Math.sign(this.notches[target].angle));
    this.work = this.work.then(() => this.move(target, force || mode === "force")).then(finishWithHeld);
  }

  letGo() {
    this.work = this.work.then(() => this.notches[this.at].springs && this.move(this.at + 1, false));
  }

  hangBoard(sign) {
    const boards = [...this.element.querySelectorAll("[data-board]")].map((each) => each.dataset);
    const side = { "-1": "left", 1: "right" }[sign];
    const { board } = boards.find((each) => isUp(each.board)) ?? boards.find((each) => each.side === side) ?? boards[0] ?? {};
    if (board) setContact(board, !isUp(board));
  }

  async move(target, force) {
    const caught = this.element.dataset.catch;
    if (target === this.at) return;
    if (caught) await setAndWait([[caught, true]]);
    while (this.at !== target) {
      const [here, there] = [this.at, this.at + Math.sign(target - this.at)].map((index) => this.notches[index]);
      const lock = Math.abs(there.angle) > Math.abs(here.angle) ? there.out : here.back;
      if (lock && !force && !isUp(lock) && isUp(`lever.${this.name}.in_step`)) {
        this.strain(lock.split(".may_").at(-1));
        break;
      }
      const contacts = [...new Set([...there.contacts, ...here.contacts])];
      if (!(await setAndWait(contacts.map((name) => [name, there.contacts.includes(name)])))) break;
    }
    if (caught) setContact(caught, false);
  }

  strain(way) {
    this.element.classList.add("strained");
    setTimeout(() => this.element.classList.remove("strained"), 400);
    refused = `lever ${this.name} ${way}`;
    send({ type: "why", question: refused });
  }
}

export function attachLevers(face, station) {
  for (const element of face.querySelectorAll("[data-lever]")) new Lever(element, station);
}

on("answer", ({ question, lines }) => question === refused && notice("refusal", lines[0]));
