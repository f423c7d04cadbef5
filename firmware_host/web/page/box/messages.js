// @ts-check
// What the server sends, by type. Its side is in descriptions.py, inquiries.py and history.py.

/** @typedef {readonly [string, string]} Phrase English and Dutch. */
/** @typedef {{ contact: string, closed: boolean } | { lever: string, notch: string }} Move */
/** @typedef {{ words: Phrase, control: Move | null, step: string, is_done: boolean }} Advice */
/** @typedef {{ advice: Advice, blame: string[] }} Hindrance */
/** @typedef {{ key: string, level: "alarm" | "wait" | "note", advice: Advice }} Banner */
/** @typedef {{ banners: Banner[], locked: string[] }} Status */
/** @typedef {{ id: string, words: Phrase }} Option */

/**
 * @typedef {object} Signal
 * @property {string} name
 * @property {{ name: string, output: string, flasher: string | null }[]} lamps
 * @property {string[]} arms Their outputs.
 * @property {[string, string][]} aspects Each with its relay. The last that is up counts.
 * @property {string} lit The contact that proves its lamp.
 * @property {string | null} dimmer
 */

/**
 * @typedef {object} Station
 * @property {string} name
 * @property {string} mode
 * @property {string} face
 * @property {Phrase[]} instructions
 * @property {string[]} names Of the inputs and relays, which other messages give by number.
 * @property {Signal[]} signals
 * @property {string[]} wired The inputs that only a real pin can work.
 * @property {boolean} trains Whether simulated trains can run.
 * @property {boolean} power Whether a power cut can be simulated.
 * @property {number[]} speeds Empty if the clock is not the page's.
 * @property {[string, string][]} line The name and address of each other page of its line.
 */

/**
 * @typedef {object} Train
 * @property {string} name
 * @property {Phrase} doing_words
 * @property {boolean} wrecked
 * @property {[number, number, number][]} pieces From tail to head: a track, and from and to which part of it.
 */

/**
 * @typedef {object} Picture
 * @property {Train[]} trains
 * @property {{ name: string, line: string, reason: Phrase }[]} waiting
 * @property {{ words: Phrase, repair: string }[]} faults
 * @property {string[]} senders
 * @property {string[]} actors
 * @property {boolean} powered
 * @property {string[]} failed_lamps
 */

/** @typedef {{ time: string, kind: string, text: string, subject: string, number?: number }} BoxEvent */
/** @typedef {{ words: Phrase, is_fault: boolean, step: string, contact: string }} Action */
/** @typedef {{ contact: string, front: boolean } | { series: Network[] } | { parallel: Network[] }} Network */
/** @typedef {{ id: number, started: string, first: number, last: number }} Run */

/**
 * @typedef {object} Answer
 * @property {string} question
 * @property {string[]} lines
 * @property {Hindrance | null} hindrance
 * @property {string | null} relay
 * @property {Action[]} actions
 */

/**
 * @typedef {object} Moment
 * @property {Run} run
 * @property {Station | null} station Only when it is another than in the moment before.
 * @property {string} time
 * @property {number[]} up
 * @property {Status} status
 * @property {BoxEvent[]} events The last few up to then.
 * @property {number | null} earlier When something happened before the last of those.
 * @property {number | null} later
 * @property {string} caveat
 */

/**
 * @typedef {object} Messages
 * @property {{ operate: boolean }} access
 * @property {Station} station
 * @property {{ up: number[] }} state
 * @property {{ changes: [number, boolean][] }} changes
 * @property {Picture} picture
 * @property {Status} status
 * @property {{ time: string, speed: number, loop: string, devices: Record<string, string | null> }} report
 * @property {{ events: BoxEvent[], fresh: boolean }} events
 * @property {{ mistakes: string[], warnings: string[] }} file
 * @property {{ text: string }} denied
 * @property {Answer} answer
 * @property {{ number: number, hindrance: Hindrance | null }} refusal
 * @property {{ name: string, kind: string, meaning: [string, string], coil: Network | null }} relay `meaning` is for up, then down.
 * @property {{ starts: (Option & { goals: Option[] })[], is_untidy: boolean }} journeys
 * @property {{ advice: Advice, train: string | null }} advice
 * @property {{ runs: Run[] }} runs
 * @property {Moment} moment
 * @property {{ entries: { time: string, mode: string, kind: string, text: string }[], added: boolean }} register
 * @property {{ about: string, text: string }} journal_trouble
 * @property {{ cause: "token" | "full" | "silence" }} lost The page's own: the connection has gone.
 * @property {{}} found The page's own: what is shown can be trusted.
 */

export {};
