// The signals as the driver sees them, and the routes that are locked.
import { button, byId, html } from "./dom.js";
import { showAsLamp } from "./lamps.js";
import { isUp, watch } from "./relays.js";
import { ask } from "./why.js";

const FROM_THE_TOP = ["green", "yellow", "white", "red"];

// A departure light is a V, for "vertrek".
const legend = (lamp) => (lamp === "departure" ? "V" : lamp.split("_").at(-1));

function head(signal) {
  const others = Object.keys(signal.lamps).filter((name) => !FROM_THE_TOP.includes(name));
  const lamps = [...FROM_THE_TOP.filter((name) => name in signal.lamps), ...others].map((name) => {
    const lamp = others.includes(name) ? html("i", { class: "digit" }, legend(name)) : html("i", { class: name });
    showAsLamp(lamp, ...signal.lamps[name]);
    return lamp;
  });
  const question = `signal ${signal.name}`;
  const element = button(html("span", { class: "head-on" }, ...lamps), () => ask(question));
  if (signal.dims) watch(["lighting.dimmed"], () => element.classList.toggle("dimmed", isUp("lighting.dimmed")));
  element.append(signal.name);
  const [aspects, kind] = signal.aspects.length ? [signal.aspects, "aspect"] : [Object.keys(signal.lamps), "lamp"];
  const relays = aspects.map((aspect) => `signal.${signal.name}.${kind}.${aspect}`);
  const lit = `signal.${signal.name}.lit`;
  watch([...relays, lit], () => {
    const shown = isUp(lit) ? `shows ${aspects[relays.findLastIndex(isUp)] ?? "nothing"}` : "is dark";
    element.title = `signal ${signal.name} ${shown}`;
    element.setAttribute("aria-label", element.title);
  });
  return element;
}

export function showSignals(station) {
  byId("signals").replaceChildren(...station.signals.map(head));
  const relay = (route, name) => `route.${route}.${name}`;
  const told = (route) =>
    `${route} (${isUp(relay(route, "set")) ? "set" : isUp(relay(route, "cancelled")) ? "cancelled" : station.frame ? "locked" : "entered"})`;
  watch(
    station.routes.flatMap((route) => ["held", "set", "cancelled"].map((name) => relay(route, name))),
    () => {
      const locked = station.routes.filter((route) => isUp(relay(route, "held")));
      byId("routes").textContent = `Locked routes: ${locked.map(told).join(", ") || "none"}`;
    },
  );
}
