// The socket to the box. The loop reports twice a second, so silence means that what is shown cannot be trusted.
import { byId } from "./dom.js";

const SILENCE = 2500;
const FIRST_SILENCE = 15000;
const RETRY_AFTER = 1000;
const TOKEN_NEEDED = 4001;

const listeners = new Map();
let socket = null;
let watchdog = 0;

export function on(type, listener) {
  listeners.set(type, [...(listeners.get(type) ?? []), listener]);
}

function tell(message) {
  for (const listener of listeners.get(message.type) ?? []) listener(message);
}

export function send(message) {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

export const step = (text) => send({ type: "step", text });

function token() {
  const given = new URLSearchParams(location.hash.slice(1)).get("token");
  if (given) {
    localStorage.setItem("token", given);
    history.replaceState(null, "", location.pathname);
  }
  return localStorage.getItem("token");
}

function lose(code) {
  clearTimeout(watchdog);
  socket.onclose = socket.onmessage = null;
  socket.close();
  socket = null;
  const locked = code === TOKEN_NEEDED;
  byId("lost-title").textContent = locked ? "A token is needed" : "No connection";
  byId("lost-text").textContent = locked
    ? "Open the whole address that “seinhuis run” prints, with its #token."
    : "The panel is out of date and cannot be worked. Any button that you held has been let go. If Seinhuis has crashed, its outputs were left as they were: switch their supply off, or run “seinhuis safe”. Trying again…";
  byId("lost").className = "";
  byId("lost").hidden = false;
  tell({ type: "lost" });
  setTimeout(connect, locked ? 3 * RETRY_AFTER : RETRY_AFTER);
}

function expectWithin(milliseconds) {
  clearTimeout(watchdog);
  watchdog = setTimeout(lose, milliseconds);
}

export function connect() {
  socket = new WebSocket(`${location.protocol === "https:" ? "wss" : "ws"}://${location.host}/live`);
  let reports = 0;
  let hasState = false;
  socket.onopen = () => send({ type: "hello", token: token() });
  socket.onclose = (event) => lose(event.code);
  socket.onmessage = (event) => {
    const message = JSON.parse(event.data);
    tell(message);
    reports += message.type === "report";
    hasState ||= message.type === "state";
    if (message.type === "report") expectWithin(SILENCE);
    // After a loss, the report that the server had kept is no sign that the loop is alive.
    if (hasState && reports >= (byId("lost").className === "first" ? 1 : 2)) byId("lost").hidden = true;
  };
  expectWithin(FIRST_SILENCE);
}
