// @ts-check
// What the browser keeps between visits. A kiosk may forbid that, and then it lasts for this visit.

/** @type {Map<string, string>} */
const thisVisit = new Map();

/** @param {string} key */
export function remembered(key) {
  try {
    return thisVisit.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {string} value
 */
export function remember(key, value) {
  try {
    localStorage.setItem(key, value);
  } catch {
    thisVisit.set(key, value);
  }
}

/**
 * Makes a button a switch that is on at first, and stays as it was left.
 * @param {HTMLElement} button
 * @param {(isOn: boolean) => void} follow
 */
export function rememberedSwitch(button, follow) {
  const show = () => {
    const isOn = remembered(button.id) !== "false";
    button.setAttribute("aria-pressed", String(isOn));
    follow(isOn);
  };
  button.addEventListener("click", () => {
    remember(button.id, String(remembered(button.id) === "false"));
    show();
  });
  show();
}
