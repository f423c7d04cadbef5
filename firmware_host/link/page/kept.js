// @ts-check
// What this browser keeps for the overview and the panels alike. If it may store nothing, that lasts for this visit.

/** @type {Map<string, string>} */
const unstored = new Map();

/** @param {"token" | "language"} key */
export function kept(key) {
  try {
    return unstored.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

/**
 * Tells whether the panels will find it too.
 * @param {"token" | "language"} key
 * @param {string} value
 */
export function keep(key, value) {
  try {
    localStorage.setItem(key, value);
    return true;
  } catch {
    unstored.set(key, value);
    return false;
  }
}
