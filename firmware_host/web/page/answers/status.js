// @ts-check
// The line above the panel. It is made from the present state alone, so it cannot outlive its cause.
import { mayOperate, onStatus, pastMoment, showPresent, status } from "../box/shown.js";
import { on, send } from "../box/socket.js";
import { byId } from "../common/elements.js";
import { say, setText } from "../common/language.js";
import { SENTENCES, WORDS } from "../common/words.js";
import { openDrawer } from "../drawers/drawer.js";
import { advise, revealLit } from "./beacon.js";
import { endGuide, guidesAdvice, onAdvice } from "./guide.js";
import { offersFor, showOffers } from "./offers.js";
/** @import { Banner, Phrase } from "../box/messages.js" */
/** @import { Offer } from "./offers.js" */

/** @type {string | null} The banner whose control the visitor has asked to see. */
let pointedOut = null;
let isPaused = false;

/** @param {Banner} banner */
export function offersForBanner({ key, advice }) {
  return offersFor(advice, () => {
    pointedOut = key;
    show();
  });
}

/** @returns {{ level: string, words: Phrase, offers: Offer[] }} */
function whatToSay() {
  const [moment, advice, [banner, ...others]] = [pastMoment(), guidesAdvice(), status().banners];
  if (moment) {
    const words = SENTENCES.inJournal(String(moment.run.id), moment.time);
    return { level: "past", words, offers: [{ words: WORDS.backToNow, action: showPresent }] };
  }
  if (advice) {
    const end = { words: advice.is_done ? WORDS.done : WORDS.stop, action: endGuide };
    if (isPaused && !advice.control && !advice.step && !advice.is_done) {
      return { level: "guide", words: WORDS.clockStands, offers: [{ words: WORDS.goOn, action: () => send("speed", { speed: 1 }) }, end] };
    }
    return { level: "guide", words: advice.words, offers: [...offersFor(advice), end] };
  }
  if (banner) {
    const more = { words: SENTENCES.moreBanners(String(others.length)), action: () => openDrawer("events") };
    return { level: banner.level, words: banner.advice.words, offers: [...offersForBanner(banner), ...(others.length ? [more] : [])] };
  }
  return { level: "", words: mayOperate() ? WORDS.invitation : WORDS.onlyLooking, offers: [] };
}

function show() {
  const { level, words, offers } = whatToSay();
  byId("status").className = level;
  setText(byId("status-text"), words);
  showOffers(byId("status-buttons"), offers);
  const banner = status().banners.find(({ key }) => key === pointedOut);
  if (!banner) pointedOut = null;
  if (advise("banner", banner?.advice.control ?? null) && banner) revealLit();
}

onStatus(show);
onAdvice(show);

on("report", ({ time, speed }) => {
  isPaused = speed === 0;
  const pace = speed ? ` ×${speed}` : ` ${say(WORDS.paused)}`;
  byId("clock").textContent = speed === 1 ? time : time + pace;
});

on("file", ({ mistakes }) => {
  const all = WORDS.fileHasMistakes.map((heading) => [heading, ...mistakes].join("\n"));
  setText(byId("mistakes"), [all[0], all[1]]).hidden = !mistakes.length;
});
