// @ts-check
// The buttons that go with advice: to the control that it names, or to do what has no control.
import { mayOperate, pastMoment } from "../box/shown.js";
import { takeStep } from "../box/socket.js";
import { button, keepList } from "../common/elements.js";
import { text } from "../common/language.js";
import { WORDS } from "../common/words.js";
import { inTurn, setContact } from "../hands/contacts.js";
import { controlFor, goTo } from "../hands/controls.js";
/** @import { Advice, Phrase } from "../box/messages.js" */

/** @typedef {{ words: Phrase, about?: unknown, action: () => void }} Offer `about` tells one from the next. */

/**
 * @param {Advice} advice
 * @param {() => void} [light] Lights the control, where that is not so already.
 * @returns {Offer[]}
 */
export function offersFor({ control: move, step }, light) {
  if (controlFor(move)) {
    const action = () => {
      light?.();
      goTo(controlFor(move));
    };
    return [{ words: WORDS.where, about: move, action }];
  }
  if (!mayOperate() || pastMoment()) return [];
  if (step) return [{ words: WORDS.doIt, about: step, action: () => takeStep(step) }];
  if (!move || !("contact" in move)) return [];
  return [{ words: WORDS.doIt, about: move, action: () => inTurn(() => setContact(move.contact, move.closed)) }];
}

/**
 * @param {Element} parent
 * @param {Offer[]} offers
 */
export function showOffers(parent, offers) {
  keepList(parent, offers, ({ words, about }) => [words, about], ({ words, action }) => button(text(words), action));
}
