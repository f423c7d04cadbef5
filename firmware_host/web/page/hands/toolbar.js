// @ts-check
// The row above the panel: the tools that this panel has a use for, and twins of the buttons that every route takes.
import { litControl, onLit } from "../answers/beacon.js";
import { closeBubble, openBubble } from "../answers/bubble.js";
import { isUp, mayOperate, pastMoment, watch } from "../box/shown.js";
import { button, byId, html } from "../common/elements.js";
import { setText, text } from "../common/language.js";
import { WORDS } from "../common/words.js";
import { allControls, onControls } from "./controls.js";
import { KNOB_TOOLS, TOOLS, chooseTool, chosenTool, onTool } from "./tools.js";
import { tapControl } from "./working.js";
/** @import { Control, Tool } from "./control.js" */

/** @type {Map<Tool, HTMLElement>} */
let inRow = new Map();
/** @type {Map<Control, HTMLElement>} */
let twins = new Map();
/** @type {Tool[]} */
let rarer = [];

/** @param {Tool} tool */
const wordsOf = (tool) => TOOLS.get(tool) ?? WORDS.more;

/** @param {Tool} tool */
function toolButton(tool) {
  const choose = () => {
    closeBubble();
    chooseTool(chosenTool() === tool ? null : tool);
  };
  return button(text(wordsOf(tool)), choose, { "aria-pressed": chosenTool() === tool });
}

const more = button("", () => {
  const items = rarer.map((tool) => html("li", {}, toolButton(tool)));
  openBubble({ beside: more, label: WORDS.more, takesFocus: true }, html("ul", { class: "menu" }, ...items));
}, { id: "more-tools", "aria-haspopup": "dialog" });

/** @param {Control} control */
function twinOf(control) {
  const twin = button(control.name, () => tapControl(control, {}));
  if (control.element.dataset.english) twin.dataset.english = control.element.dataset.english;
  watch(control.contacts, () => twin.setAttribute("aria-pressed", String(control.contacts.some(isUp))));
  return twin;
}

function showChosen() {
  const tool = chosenTool();
  for (const [each, element] of inRow) element.setAttribute("aria-pressed", String(each === tool));
  const isRare = tool !== null && rarer.includes(tool);
  setText(more, isRare ? wordsOf(tool) : WORDS.more).classList.toggle("chosen", isRare);
}

onControls(() => {
  const offered = new Set(allControls().flatMap((control) => control.tools));
  const tools = [...TOOLS.keys()].filter((tool) => offered.has(tool));
  inRow = new Map(tools.filter((tool) => KNOB_TOOLS.includes(tool)).map((tool) => [tool, toolButton(tool)]));
  rarer = tools.filter((tool) => !inRow.has(tool));
  twins = new Map(allControls().filter(({ element }) => element.dataset.key).map((control) => [control, twinOf(control)]));
  const row = [...twins.values(), ...inRow.values(), ...(rarer.length ? [more] : [])];
  byId("tools").replaceChildren(...(mayOperate() && !pastMoment() ? row : []));
  showChosen();
});

onTool(showChosen);
onLit(() => twins.forEach((twin, control) => twin.classList.toggle("advised", control === litControl())));
