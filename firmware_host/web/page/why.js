// Asking why, and what can be done to the thing that is asked about.
import { showRelay } from "./circuit.js";
import { button, byId, html, onActivate, refill } from "./dom.js";
import { setContact } from "./hands.js";
import { lampActions } from "./lamps.js";
import { on, send, step } from "./link.js";
import { isUp } from "./relays.js";
import { putTo } from "./selectors.js";

const ASK_EVERY = 500;
let question = null;
let station = null;

export function ask(about) {
  question = about;
  byId("help").hidden = about !== null;
  byId("why").hidden = about === null;
  for (const each of document.querySelectorAll("[data-why]")) each.classList.toggle("asked", each.dataset.why === about);
  if (about === null) return;
  byId("why-title").textContent = `Why: ${about}`;
  send({ type: "why", question });
}

function actions(subject) {
  const [kind, name] = subject.split(" ");
  const simulated = (contact) => station.names.includes(contact) && !station.wired.includes(contact);
  const steps = (choices) => Object.entries(choices).map(([label, text]) => button(label, () => step(`${text} ${name}`)));
  const found = [];
  if (kind === "point" && simulated(`point.${name}.key_normal`) && !station.keyless.includes(name)) {
    const keys = [`point.${name}.key_reverse`, null, `point.${name}.key_normal`];
    found.push(...["reverse", "middle", "normal"].map((word, at) => button(`Key to ${word}`, () => putTo(keys, at))));
  }
  if (kind === "point" && simulated(`point.${name}.detected_normal`)) {
    found.push(...steps({ Jam: "jam", Trail: "trail", Repair: "repair point" }));
  }
  if (kind === "point" && station.frame) {
    const flip = (label, contact) => button(label, () => setContact(contact, !isUp(contact)));
    found.push(flip("Fuses out or in", `point.${name}.fuses_out`), flip("Bridge on or off", `point.${name}.bridged`));
    found.push(...["normal", "reverse"].map((lie) => button(`Crank ${lie}`, () => step(`crank ${name} ${lie}`))));
  }
  if (kind === "section" && simulated(`section.${name}.clear`)) {
    found.push(...steps({ Occupy: "occupy", Vacate: "vacate", Stuck: "stick", Dead: "deaden", Repair: "repair section" }));
  }
  if (kind === "line" && station.trains) found.push(...steps({ "Send a train": "train from" }));
  if (kind === "line" && station.neighbours.includes(name)) {
    const otherwise = station.frame ? { "Neighbour refuses": "refuses" } : { "Neighbour yields it": "yields" };
    const told = { "Neighbour takes it": "takes", ...otherwise, "Neighbour as usual": "rests" };
    found.push(...Object.entries(told).map(([label, verb]) => button(label, () => step(`neighbour ${name} ${verb}`))));
  }
  if (kind === "signal" && station.trains) found.push(...steps({ "Put a train here": "train at" }));
  return [...found, ...lampActions(kind, name, station)];
}

export function attachWhy(face, newStation) {
  station = newStation;
  for (const each of face.querySelectorAll("[data-why]")) onActivate(each, () => ask(each.dataset.why));
  ask(question);
}

on("answer", (answer) => {
  if (answer.question !== question) return;
  refill(byId("why-lines"), answer.lines, (lines) => lines.map((line) => html("li", {}, line)));
  refill(byId("why-actions"), [question, answer.relay], () => [
    ...(answer.relay ? [button("Relay circuit", () => showRelay(answer.relay))] : []),
    ...actions(question),
  ]);
});
byId("why-close").addEventListener("click", () => ask(null));
setInterval(() => question && send({ type: "why", question }), ASK_EVERY);
