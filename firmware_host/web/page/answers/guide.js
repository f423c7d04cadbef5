// @ts-check
// Follows the box's advice for a journey, or for a way back to rest.
import { on, send } from "../box/socket.js";
import { channel } from "../common/channel.js";
import { controlFor, leaveCurrent } from "../hands/controls.js";
import { followTrain, stopFollowing } from "../panel/attention.js";
import { diagram, onArranged, viewportOf } from "../panel/mounting.js";
import { advise, litControl, revealLit } from "./beacon.js";
/** @import { Advice } from "../box/messages.js" */

const ASK_EVERY = 250;
/** The circuit hears of a train a moment after it has moved, and meanwhile a route may look jammed. */
const BEFORE_A_SEAL = 1000;
const LEFT_ALONE_AFTER = 300_000;

let isGuiding = false;
/** @type {Advice | null} */
let advice = null;
/** @type {string | null | undefined} Each new step takes up the train again, if the visitor has looked elsewhere. */
let followed;
let [lastWithoutSeal, lastSignOfLife] = [0, 0];

const changes = channel();
export const onAdvice = changes.listen;
export const guidesAdvice = () => advice;

/** @param {{ start: string, goal: string } | null} journey With none, the panel is put right. */
export function beginGuide(journey) {
  [isGuiding, advice, lastWithoutSeal] = [true, null, 0];
  send("guide", journey ?? {});
}

export function endGuide() {
  if (!isGuiding) return;
  [isGuiding, advice] = [false, null];
  send("end_guide");
  advise("guide", null);
  followTrain(null);
  changes.tell(undefined);
}

on("advice", ({ advice: latest, train }) => {
  if (!isGuiding) return;
  if (!controlFor(latest.control)?.isSealed) lastWithoutSeal = Date.now();
  else if (Date.now() < lastWithoutSeal + BEFORE_A_SEAL) return;
  const isFirst = advice === null;
  advice = latest;
  if (advise("guide", latest.control) || isFirst) {
    leaveCurrent();
    revealLit();
    followed = undefined;
  }
  const lit = litControl();
  if (lit && viewportOf(lit.element) === diagram) stopFollowing();
  else if (followed !== train) followTrain(train);
  followed = train;
  changes.tell(undefined);
});

on("station", endGuide);
onArranged(() => isGuiding && revealLit());

for (const sign of ["pointerdown", "keydown"]) {
  addEventListener(sign, () => {
    lastSignOfLife = Date.now();
  }, { capture: true });
}
setInterval(() => {
  if (Date.now() > lastSignOfLife + LEFT_ALONE_AFTER) endGuide();
  if (isGuiding) send("advise");
}, ASK_EVERY);
