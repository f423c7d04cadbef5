// @ts-check
// Sounds the panel's bells and buzzers. A browser allows that only once its user has touched the page.
import { isUp, pastMoment, watch } from "../box/shown.js";
import { on } from "../box/socket.js";
import { byId, shapesIn } from "../common/elements.js";
import { rememberedSwitch } from "../common/storage.js";
import { onFace, panel } from "./mounting.js";

/** A tone whose loudness is struck so many times a second. */
class Sounder {
  /**
   * @param {string} name
   * @param {{ wave: OscillatorType, pitch: number, strokes: number, volume: number }} voice
   */
  constructor(name, voice) {
    this.name = name;
    this.voice = voice;
    /** @type {string[]} */
    this.outputs = [];
    /** @type {OscillatorNode[]} */
    this.running = [];
  }

  /** @param {AudioContext | null} audio Null for silence. */
  follow(audio) {
    if (!audio || !this.outputs.some(isUp)) {
      for (const each of this.running.splice(0)) each.stop();
    } else if (!this.running.length) {
      const { wave, pitch, strokes, volume } = this.voice;
      const tone = new OscillatorNode(audio, { type: wave, frequency: pitch });
      const striker = new OscillatorNode(audio, { type: "sawtooth", frequency: strokes });
      const loudness = new GainNode(audio, { gain: volume });
      striker.connect(new GainNode(audio, { gain: -volume })).connect(loudness.gain);
      tone.connect(loudness).connect(audio.destination);
      this.running = [tone, striker];
      for (const each of this.running) each.start();
    }
  }
}

const sounders = [
  new Sounder("buzzer", { wave: "sawtooth", pitch: 220, strokes: 50, volume: 0.04 }),
  new Sounder("bell", { wave: "triangle", pitch: 1480, strokes: 14, volume: 0.06 }),
];
/** @type {AudioContext | null} */
let audio = null;
let isWanted = true;

function follow() {
  for (const sounder of sounders) sounder.follow(isWanted && !pastMoment() ? audio : null);
  byId("sound").dataset.playing = sounders.filter(({ running }) => running.length).map(({ name }) => name).join(" ");
}

onFace(() => {
  for (const sounder of sounders) {
    sounder.outputs = shapesIn(panel, `[data-sound="${sounder.name}"]`).map((lamp) => lamp.dataset.lamp ?? "");
    watch(sounder.outputs, follow);
  }
});

on("lost", () => {
  for (const sounder of sounders) sounder.outputs = [];
  follow();
});

for (const touch of ["pointerup", "keydown"]) {
  addEventListener(touch, () => {
    audio ??= new AudioContext();
    follow();
  });
}
rememberedSwitch(byId("sound"), (isOn) => {
  isWanted = isOn;
  follow();
});
