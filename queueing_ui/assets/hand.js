// Fetches the server's frames for the slider in hand, and says which to show.

/** @import { Slider } from "./slider.js" */

const FRAMES = new URL("../frames", import.meta.url);
// The server works on one while the browser, which is busy painting, gets round to the reply to the other.
const MOST_REQUESTS = 2;
const READYING_MS = 500; // a pointer that only rests on a slider costs the server no more
// All in stops.
const BATCH = 4;
const AHEAD_OF_A_DRAG = 16;
const ROUND_THE_POINTER = 24;
const AHEAD_AT_REST = 1;
const FAST = 6; // between two requests, from which only every other frame could be drawn
const BEHIND_THE_HAND = 4; // such stops count as this many times as far away
const CATCHING_UP = "Catching up…";

export class Hand {
  isDragging = false;
  #latest;
  #show;
  /** @type {Map<string, Slider>} */
  #sliders = new Map();
  /** @type {Slider | null} The one in hand, or that the pointer or the focus is on. */
  #slider = null;
  /** @type {Map<number, Frame>} */
  #frames = new Map();
  /** @type {number | null} */
  #stopAtLastFetch = null;
  /** @type {Set<number[]>} The stops of each request that is under way. */
  #requests = new Set();
  #isDue = false;
  #hasLeft = false;
  /** Until when, by `performance.now`, frames are fetched for a drag that may begin. */
  #readyingUntil = 0;

  /**
   * @param {() => PageScene | null} latest
   * @param {() => void} show
   */
  constructor(latest, show) {
    this.#latest = latest;
    this.#show = show;
  }

  get hasFrames() {
    return Boolean(this.#latest()?.token);
  }

  /** @param {Slider} slider */
  knowOf(slider) {
    this.#sliders.set(slider.key, slider);
  }

  /** Frames start from the scene on the page, so a new scene ends them. */
  startAgain() {
    for (const [key, { heard }] of Object.entries(this.#latest()?.sliders ?? {})) this.#sliders.get(key)?.heard(heard);
    this.#frames = new Map();
    this.#hasLeft = false;
    this.#readyingUntil = 0;
    this.#fetch();
  }

  /**
   * Its neighbouring frames are fetched ahead, unless another slider's are still being shown.
   * @param {Slider} slider
   * @param {boolean} isUnderThePointer
   */
  near(slider, isUnderThePointer) {
    if (this.isDragging || (this.#slider && this.#hasMoved(this.#slider))) return;
    this.#turnTo(slider);
    this.#readyingUntil = isUnderThePointer ? performance.now() + READYING_MS : 0;
    this.#fetch();
  }

  /** @param {Slider} slider */
  leave(slider) {
    if (slider === this.#slider) this.#readyingUntil = 0;
  }

  /** @param {Slider} slider */
  take(slider) {
    this.#turnTo(slider);
    this.isDragging = true;
    this.#fetch();
    this.#show();
  }

  /** @param {Slider} slider */
  moved(slider) {
    this.#turnTo(slider);
    this.#hasLeft = true;
    this.#fetch();
    if (this.isDragging) this.#showSoon();
    else this.#show();
  }

  letGo() {
    this.isDragging = false;
    this.#readyingUntil = 0;
    this.#fetch();
    this.#show();
  }

  /** @returns {Scene | null} What to show in place of the page's own scene, if anything. */
  scene() {
    const slider = this.#slider;
    const latest = this.#latest();
    if (!slider || !latest || !(this.#hasMoved(slider) || (this.isDragging && this.#hasLeft))) return null;
    if (!latest.token) return { ...latest, isBehind: this.#hasMoved(slider) };
    if ([...this.#sliders.values()].some(other => other !== slider && this.#hasMoved(other))) {
      return standIn(latest, CATCHING_UP);
    }
    const frame = this.#frames.get(slider.stop);
    if (frame && "sentence" in frame) return frame;
    const drawn = [...this.#frames.values()].filter(each => "sentence" in each);
    drawn.sort((one, other) => Math.abs(one.stop - slider.stop) - Math.abs(other.stop - slider.stop));
    const nearest = drawn[0] ?? latest;
    if (!frame) return { ...nearest, isBehind: true };
    return standIn(nearest, "refusal" in frame ? frame.refusal : "This takes a moment, and starts when you let go.");
  }

  /** @param {Slider} slider */
  #hasMoved(slider) {
    const inTheScene = this.#latest()?.sliders[slider.key];
    return slider.isOnThePage && slider.isMovedByHand && inTheScene !== undefined && inTheScene.stop !== slider.stop;
  }

  /** @param {Slider} slider */
  #turnTo(slider) {
    if (slider === this.#slider) return;
    this.#slider = slider;
    this.#frames = new Map();
    this.#stopAtLastFetch = null;
  }

  /** Once in the browser's next frame, however many moves and replies come before it. */
  #showSoon() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      this.#show();
    });
  }

  /**
   * The stops to ask for next, the most urgent first.
   * @param {Slider} slider
   */
  #wanted(slider) {
    const isSlow = [...this.#frames.values()].some(frame => "isSlow" in frame);
    const isSweeping = this.isDragging && !isSlow;
    let reach = AHEAD_AT_REST;
    if (performance.now() < this.#readyingUntil) reach = ROUND_THE_POINTER;
    if (this.isDragging) reach = AHEAD_OF_A_DRAG;
    if (isSlow) reach = 0;
    // The hand will have gone about as far again by the time of the reply, so ask for where it will be.
    const pace = isSweeping ? slider.stop - (this.#stopAtLastFetch ?? slider.stop) : 0;
    const aim = Math.max(0, Math.min(slider.stop + pace, slider.texts.length - 1));
    this.#stopAtLastFetch = slider.stop;
    const underWay = [...this.#requests].flat();

    /** @param {number} stop */
    const isWanted = stop => {
      if (this.#frames.has(stop) || underWay.includes(stop)) return false;
      if (stop === slider.stop) return this.isDragging || this.#hasMoved(slider);
      const isSkipped = Math.abs(pace) > FAST && stop % 2 === 1;
      return !isSkipped && Math.abs(stop - aim) <= reach;
    };
    /** @param {number} stop */
    const distance = stop => Math.abs(stop - aim) * ((stop - aim) * pace < 0 ? BEHIND_THE_HAND : 1);
    const wanted = [...slider.texts.keys()].filter(isWanted).sort((one, other) => distance(one) - distance(other));
    const isAwaited = wanted[0] === slider.stop && !this.isDragging;
    return wanted.slice(0, isAwaited ? 1 : BATCH);
  }

  async #fetch() {
    const slider = this.#slider;
    const latest = this.#latest();
    if (this.#requests.size >= MOST_REQUESTS || !slider?.isOnThePage || !latest?.token || !(slider.key in latest.sliders)) return;
    const frames = this.#frames;
    const stops = this.#wanted(slider);
    if (!stops.length) return;
    const query = new URLSearchParams([["slider", slider.key], ...stops.map(stop => ["stop", String(stop)])]);
    this.#requests.add(stops);
    try {
      const reply = await fetch(`${FRAMES}?${query}`, { headers: { "X-Frames": latest.token } });
      for (const frame of await reply.json()) frames.set(frame.stop, frame);
    } catch {
      for (const stop of stops) frames.set(stop, { stop, refusal: CATCHING_UP });
    }
    this.#requests.delete(stops);
    this.#fetch();
    if (this.isDragging) this.#showSoon();
    else this.#show();
  }
}

/**
 * The nearest charts, dimmed, with no figure that belongs to other inputs.
 * @param {Scene} nearest
 * @param {string} reason
 * @returns {Scene}
 */
function standIn(nearest, reason) {
  return {
    ...nearest,
    sentence: reason,
    leadIn: "",
    finePrint: "The dimmed charts are for the nearest setting.",
    isStandIn: true,
    figures: nearest.figures.map(figure => ({ ...figure, value: "…", change: "", remark: "" })),
  };
}
