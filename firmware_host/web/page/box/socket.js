// @ts-check
// The connection with the box. Its loop reports twice a second, so silence means that the page is out of date.
import { remember, remembered } from "../common/storage.js";
/** @import { Messages } from "./messages.js" */

const LONGEST_SILENCE = 2000;
/** If the page itself has been held up, the reports that are waiting get this long to be heard. */
const GRACE = 500;
const LONGEST_START = 15000;
const TRY_AGAIN_AFTER = 1000;
/** @type {Partial<Record<number, "token" | "full">>} By the code with which the server closes. */
const TURNED_AWAY = { 4001: "token", 1013: "full" };

const bus = new EventTarget();
/** @type {WebSocket | null} */
let socket = null;
let timer = 0;
let hasBeenLost = false;

/**
 * @template {keyof Messages} Type
 * @param {Type} type
 * @param {(message: Messages[Type]) => void} listener
 */
export function on(type, listener) {
  bus.addEventListener(type, (event) => listener(/** @type {CustomEvent} */ (event).detail));
}

/**
 * @param {string} type
 * @param {object} detail
 */
function announce(type, detail) {
  bus.dispatchEvent(new CustomEvent(type, { detail }));
}

/**
 * @param {string} type
 * @param {object} [fields]
 */
export function send(type, fields = {}) {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify({ type, ...fields }));
}

/** @param {string} text A step of a scenario. */
export const takeStep = (text) => send("step", { text });

/** Keeps a token that the address holds, and takes it out of sight. Tells whether there was one. */
function takeToken() {
  const given = new URLSearchParams(location.hash.slice(1)).get("token");
  if (!given) return false;
  remember("token", given);
  history.replaceState(null, "", location.pathname);
  return true;
}

/** @param {number} [code] */
function hangUp(code) {
  if (socket) {
    socket.onclose = socket.onmessage = null;
    socket.close();
  }
  socket = null;
  hasBeenLost = true;
  const cause = TURNED_AWAY[code ?? 0] ?? "silence";
  announce("lost", { cause });
  after(cause === "silence" ? TRY_AGAIN_AFTER : 3 * TRY_AGAIN_AFTER, connect);
}

/**
 * @param {number} milliseconds
 * @param {() => void} action Takes the place of any that was due.
 */
function after(milliseconds, action) {
  clearTimeout(timer);
  timer = setTimeout(action, milliseconds);
}

export function connect() {
  takeToken();
  const address = new URL("live", location.href);
  address.protocol = address.protocol.replace("http", "ws");
  // The first report is one that the server had kept, which after a loss is no sign that the loop is alive.
  let reportsToCome = hasBeenLost ? 2 : 1;
  let [hasState, isFound] = [false, false];
  socket = new WebSocket(address);
  socket.onopen = () => send("hello", { token: remembered("token") });
  socket.onclose = (event) => hangUp(event.code);
  socket.onmessage = (event) => {
    const message = JSON.parse(event.data);
    announce(message.type, message);
    hasState ||= message.type === "state";
    if (message.type === "report") {
      reportsToCome -= 1;
      after(LONGEST_SILENCE, () => after(GRACE, hangUp));
    }
    if (!isFound && hasState && reportsToCome <= 0) {
      isFound = true;
      announce("found", {});
    }
  };
  after(LONGEST_START, hangUp);
}

// The token's address in a tab that is open already loads nothing anew.
addEventListener("hashchange", () => {
  if (!takeToken()) return;
  hangUp();
  connect();
});
