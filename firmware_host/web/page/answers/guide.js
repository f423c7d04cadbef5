// @ts-check
// Follows the box's advice for a journey, or for a way back to rest.
import { picture } from "../box/shown.js";
import { on, send, takeStep } from "../box/socket.js";
import { channel } from "../common/channel.js";
import { leaveCurrent } from "../hands/controls.js";
import { followTrain, stopFollowing } from "../panel/attention.js";
import { diagram, onArranged, viewportOf } from "../panel/mounting.js";
import { advise, litControl, revealLit } from "./beacon.js";
/** @import { Advice } from "../box/messages.js" */

const ASK_EVERY = 250;

let isGuiding = false;
/** @type {Advice | null} */
let advice = null;
/** @type {string | null | undefined} Each new step takes up the train again, if the visitor has looked elsewhere. */
let followed;

const changes = channel();
export const onAdvice = changes.listen;
export const guidesAdvice = () => advice;

/** @param {{ start: string, goal: string } | null} journey With none, the panel is put right. */
export function beginGuide(journey) {
  // They would work the panel, and send trains, against the visitor.
  for (const actor of ["demonstration", "traffic"]) {
    if (picture().actors.includes(actor)) takeStep(`${actor} off`);
  }
  endGuide();
  isGuiding = true;
  send("guide", journey ?? {});
}

export function endGuide() {
  [isGuiding, advice] = [false, null];
  advise("guide", null);
  changes.tell(undefined);
}

on("advice", ({ advice: latest, train }) => {
  if (!isGuiding) return;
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
setInterval(() => isGuiding && send("advise"), ASK_EVERY);
