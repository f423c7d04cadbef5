// Shows each box of the line, and the tracks between them.

const ASK_EVERY = 500;
const token = new URLSearchParams(location.hash.slice(1)).get("token") ?? "";
const cards = new Map();

function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

// A card is made once, so that its link keeps the focus.
function cardOf(box) {
  if (!cards.has(box.id)) {
    const link = Object.assign(make("a", "", box.name), { target: box.id });
    link.href = Object.assign(new URL(location.href), { port: box.port });
    const card = { name: box.name, facts: make("div", ""), joins: make("div", "joins") };
    document.querySelector("main").append(make("section", "", make("h2", "", link), card.facts), card.joins);
    cards.set(box.id, card);
  }
  return cards.get(box.id);
}

function shownJoin(join, upper, next) {
  const own = join.boxes.indexOf(upper);
  const other = join.boxes[1 - own];
  const arrow = (join.sends[own] ? "▼" : "") + (join.sends[1 - own] ? "▲" : "");
  const names = `${join.names[own]} / ${join.names[1 - own]}${other === next ? "" : ` of ${other}`}`;
  const ends = [join.sends[own] && other, join.sends[1 - own] && upper].filter(Boolean);
  const way = arrow ? `for trains to ${ends.map((id) => cards.get(id).name).join(" and to ")}` : "given to neither";
  const state = join.trouble ? `link down: ${join.trouble}` : way + (join.used ? ", in use" : "");
  const words = make("div", "", make("p", "", names), make("p", "state quiet", state));
  return make("div", `join ${join.trouble ? "down" : join.used ? "used" : ""}`, make("span", "arrow", arrow), words);
}

function show(line) {
  document.title = document.querySelector("h1").textContent = line.name;
  const order = line.boxes.map((box) => box.id);
  line.boxes.forEach(cardOf);
  line.boxes.forEach((box, place) => {
    const card = cardOf(box);
    const trains = box.trains.map(
      ([name, sections, doing]) => `Train ${name} ${doing}, ${sections.length ? `in ${sections.join(", ")}` : "outside"}`,
    );
    const signals = box.off.length ? `Signals off: ${box.off.join(", ")}` : "No signal is off";
    card.facts.replaceChildren(make("p", "quiet", signals), ...trains.map((text) => make("p", "", text)));
    const below = line.joins.filter((join) => Math.min(...join.boxes.map((id) => order.indexOf(id))) === place);
    card.joins.replaceChildren(...below.map((join) => shownJoin(join, box.id, order[place + 1])));
  });
}

async function ask() {
  let trouble = "";
  try {
    const said = await (await fetch("state", { headers: { Authorization: `Bearer ${token}` } })).json();
    if (said.error) trouble = said.error;
    else show(said);
  } catch {
    trouble = "The line does not answer, so this is out of date.";
  }
  document.querySelector("#trouble").textContent = trouble;
  setTimeout(ask, ASK_EVERY);
}

ask();
