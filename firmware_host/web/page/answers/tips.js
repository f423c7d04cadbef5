// @ts-check
// The English of a Dutch label, on hover, tap or focus.
import { byId, clamp, middleOf } from "../common/elements.js";
import { desk, diagram } from "../panel/mounting.js";

const SHOWN_AFTER_A_TAP = 3000;
const GAP = 6;

const tip = byId("tip");
let timer = 0;

function hide() {
  clearTimeout(timer);
  tip.hidden = true;
}

/** @param {EventTarget | null} target */
function showFor(target) {
  hide();
  const labelled = target instanceof Element ? target.closest("[data-english]") : null;
  if (!labelled) return;
  tip.textContent = labelled.getAttribute("data-english");
  tip.hidden = false;
  const box = labelled.getBoundingClientRect();
  const x = clamp(middleOf(box).x - tip.offsetWidth / 2, GAP, innerWidth - tip.offsetWidth - GAP);
  const above = box.top - tip.offsetHeight - GAP;
  tip.style.translate = `${Math.round(x)}px ${Math.round(above < 0 ? box.bottom + GAP : above)}px`;
}

tip.lang = "en";
addEventListener("pointerover", (event) => event.pointerType === "mouse" && showFor(event.target));
addEventListener("focusin", ({ target }) => target instanceof Element && target.matches(":focus-visible") && showFor(target));
addEventListener("pointerup", (event) => {
  if (event.pointerType === "mouse") return;
  showFor(event.target);
  timer = setTimeout(hide, SHOWN_AFTER_A_TAP);
});
addEventListener("keydown", (event) => event.key === "Escape" && hide());
for (const viewport of [diagram, desk]) viewport.moves.listen(hide);
