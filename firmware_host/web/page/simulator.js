// The controls of the simulated track, and the health of the loop and its devices.
import { button, byId, html, refill } from "./dom.js";
import { on, send, step } from "./link.js";

let switches = [];
let speed = null;
let orders = {};

function stepSwitch(label, verb, isOn, inverted = false) {
  const element = button(label, () => step(`${verb} ${(element.ariaPressed === "true") === inverted ? "on" : "off"}`));
  switches.push((picture) => element.setAttribute("aria-pressed", isOn(picture)));
  return element;
}

function choice(label, options, choose) {
  const element = html("select", { "aria-label": label }, ...options.map(([value, text]) => html("option", { value }, text)));
  element.addEventListener("change", () => choose(element));
  return element;
}

export function showSimulator(station) {
  const controls = [];
  switches = [];
  orders = { Reverse: "reverse", "Wave on": "wave", Remove: "remove" };
  if (station.trains && station.lines.length) {
    const from = choice("Line", station.lines.map((line) => [line, `from ${line}`]), () => {});
    controls.push(button("Send a train", () => step(`train from ${from.value}`)), from);
  }
  if (station.trains) controls.push(stepSwitch("Traffic", "traffic", ({ actors }) => actors.includes("traffic")));
  if (!station.wired.length) {
    controls.push(stepSwitch("Demonstration", "demonstration", ({ actors }) => actors.includes("demonstration")));
  }
  const speeds = station.speeds.map((each) => [each, each ? `${each} × speed` : "Pause"]);
  speed = choice("Speed", speeds, (element) => send({ type: "speed", speed: Number(element.value) }));
  if (speeds.length) controls.push(speed, stepSwitch("Power cut", "power", ({ powered }) => !powered, true));
  byId("simulator").replaceChildren(...controls);
}

function mending(subject, fault) {
  return fault === "occupied by hand" ? `vacate ${subject.split(" ")[1]}` : `repair ${subject}`;
}

on("picture", (picture) => {
  for (const show of switches) show(picture);
  const trains = picture.trains.map(({ name, doing }) => [name, doing]);
  refill(byId("trains"), [trains, picture.waiting], () => [
    ...trains.map(([name, doing]) =>
      html("li", {}, ...Object.entries(orders).map(([label, verb]) => button(label, () => step(`${verb} ${name}`))), `train ${name} ${doing}`),
    ),
    ...picture.waiting.map(([name, line]) => html("li", {}, `train ${name} waits out on line ${line}`)),
  ]);
  refill(byId("faults"), Object.entries(picture.faults), (faults) =>
    faults.map(([subject, fault]) => html("li", {}, button("Undo", () => step(mending(subject, fault))), `${subject} is ${fault}`)),
  );
});

on("report", (report) => {
  byId("clock").textContent = report.time + (report.speed === 1 ? "" : report.speed ? ` × ${report.speed}` : " paused");
  if (speed.dataset.shown !== String(report.speed)) speed.value = speed.dataset.shown = report.speed;
  byId("loop").textContent = `Loop: ${report.loop}`;
  refill(byId("devices"), Object.entries(report.devices), (devices) => {
    const failed = devices.filter(([, fault]) => fault);
    const sound = devices.length ? [html("li", {}, `${devices.length - failed.length} of ${devices.length} devices work`)] : [];
    return [...sound, ...failed.map(([name, fault]) => html("li", { class: "failed" }, `⚠ ${name}: ${fault}`))];
  });
});
