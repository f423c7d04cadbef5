// @ts-check
// Covers the page while what it shows cannot be trusted.
import { byId } from "../common/elements.js";
import { setText } from "../common/language.js";
import { WORDS } from "../common/words.js";
import { on } from "./socket.js";

const cover = byId("lost");
const EXPLANATIONS = {
  token: [WORDS.tokenNeeded, WORDS.aboutToken],
  full: [WORDS.tooManyBrowsers, WORDS.aboutTooMany],
  silence: [WORDS.noConnection, WORDS.aboutNoConnection],
};

on("lost", ({ cause }) => {
  const [title, explanation] = EXPLANATIONS[cause];
  setText(byId("lost-title"), title);
  setText(byId("lost-text"), explanation);
  cover.classList.remove("first");
  cover.hidden = false;
});

on("found", () => {
  cover.hidden = true;
});
