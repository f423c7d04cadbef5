// @ts-check
// All that the overview says, in English and in Dutch.

/** @param {string[]} sections */
const within = (sections) => (sections.length ? ` (in ${sections.join(", ")})` : "");

const en = {
  otherLanguage: { code: "nl", label: "NL", name: "NL: Nederlands" },
  needsToken: "A token is needed. Open the whole address that “seinhuis run” prints, with its #token.",
  noAnswer: "The line does not answer, so this is out of date. Trying again…",
  paused: "paused",
  noPower: "This box has no power",
  noneOff: "No signal is off (clear for a train)",
  noLink: "the boxes do not hear each other",
  givenToNeither: "given to neither box",
  inUse: "in use",
  /** @param {string[]} signals */
  off: (signals) => `Signals off (clear for a train): ${signals.join(", ")}`,
  /** @param {import("./line.js").Train} train */
  train: ([name, sections, doing]) => `Train ${name}${within(sections)} ${doing}`,
  /** @param {string[]} boxes */
  towards: (boxes) => `for trains to ${boxes.join(" and to ")}`,
  /** @type {(track: string, box: string) => string} */
  trackOf: (track, box) => `${track} of ${box}`,
};

/** @type {typeof en} */
const nl = {
  otherLanguage: { code: "en", label: "EN", name: "EN: English" },
  needsToken: "Er is een token nodig. Open het hele adres dat “seinhuis run” toont, met het #token erin.",
  noAnswer: "De lijn antwoordt niet, dus dit is verouderd. We proberen het opnieuw…",
  paused: "gepauzeerd",
  noPower: "Deze post heeft geen stroom",
  noneOff: "Geen sein staat veilig",
  noLink: "de posten horen elkaar niet",
  givenToNeither: "aan geen van beide posten gegeven",
  inUse: "in gebruik",
  off: (signals) => `Seinen die veilig staan: ${signals.join(", ")}`,
  train: ([name, sections, , doing]) => `Trein ${name}${within(sections)} ${doing}`,
  towards: (boxes) => `voor treinen naar ${boxes.join(" en naar ")}`,
  trackOf: (track, box) => `${track} van ${box}`,
};

export const WORDS = { en, nl };
