// @ts-check
// The keyboard's focus is never lost: if its element goes, it moves to the nearest place that is left.

const CAN_TAKE_IT = 'button, a, select, input, summary, [tabindex="0"]';

/** @type {Element[]} What had it last, and then all that this lay in. */
let lastPlace = [];
/** @type {() => void} */
let lastResort = () => {};

/** @param {Element | null | undefined} element */
export const isOnThePage = (element) => Boolean(element?.isConnected && element.getClientRects().length);

/** @param {Element | null | undefined} element */
export function focus(element) {
  if (element instanceof HTMLElement || element instanceof SVGElement) element.focus({ preventScroll: true });
}

/** @param {Element} parent */
export const firstStopIn = (parent) => [...parent.querySelectorAll(CAN_TAKE_IT)].find(isOnThePage);

/** @param {() => void} refocus For when nothing near is left. */
export function whenAllElseIsGone(refocus) {
  lastResort = refocus;
}

function rescue() {
  const [had, ...around] = lastPlace;
  if (!had || isOnThePage(had)) return;
  const near = around.filter((each) => isOnThePage(each) && !each.matches("main, body, html, #panel, #panel *"));
  const next = near.map(firstStopIn).find(Boolean);
  lastPlace = [];
  if (next) focus(next);
  else lastResort();
}

addEventListener("focusin", (event) => {
  lastPlace = event.composedPath().filter((each) => each instanceof Element);
});
new MutationObserver(rescue).observe(document.body, { subtree: true, childList: true, attributeFilter: ["hidden"] });
