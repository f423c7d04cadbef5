// @ts-check
// The register of irregularities, and adding a remark to it.
import { tellBriefly } from "../answers/bubble.js";
import { on, send } from "../box/socket.js";
import { byId, keepList } from "../common/elements.js";
import { asItIs } from "../common/language.js";
import { whileOpen } from "./drawer.js";
import { logLine } from "./event-log.js";

const READ_EVERY = 2000;
const [form, remark] = [byId("remark-form"), byId("remark", HTMLInputElement)];

on("access", ({ operate }) => {
  form.hidden = !operate;
});

on("register", ({ entries, added }) => {
  // The words stay in their field until they are safe.
  if (added) remark.value = "";
  keepList(byId("register"), [...entries.entries()].reverse(), (entry) => entry, ([, { time, mode, kind, text }]) =>
    logLine({ time: time.slice(0, 19).replace("T", " "), kind, text: mode ? `${text} (${mode})` : text }),
  );
});

on("journal_trouble", ({ about, text }) => {
  if (about === "remark") tellBriefly(remark, asItIs(text));
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  send("remark", { text: remark.value });
});
whileOpen("journal", READ_EVERY, () => send("register"));
