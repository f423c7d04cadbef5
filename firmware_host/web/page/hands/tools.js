// @ts-check
// The tool that is chosen for the next control, such as Cancel.
import { on } from "../box/socket.js";
import { channel } from "../common/channel.js";
import { WORDS } from "../common/words.js";
/** @import { Phrase } from "../box/messages.js" */
/** @import { Tool } from "./control.js" */

/** @type {Map<Tool, Phrase>} */
export const TOOLS = new Map([
  ["on-sight", WORDS.onSight],
  ["automatic", WORDS.automatic],
  ["cancel", WORDS.cancel],
  ["collar", WORDS.collar],
  ["marker", WORDS.marker],
  ["force", WORDS.force],
  ["board", WORDS.board],
]);

/** @type {Tool[]} Those for a signal's knob. They wait for one, while other buttons are pressed. */
export const KNOB_TOOLS = ["on-sight", "automatic", "cancel"];

/** @type {Tool | null} */
let chosen = null;
const choices = channel();

export const onTool = choices.listen;
export const chosenTool = () => chosen;

/** @param {Tool | null} tool */
export function chooseTool(tool) {
  chosen = tool;
  choices.tell(undefined);
}

on("lost", () => chooseTool(null));
on("station", () => chooseTool(null));
