// A slider and its box. It tells the server of a move when it is let go, and the hand of every move at once.
import { element, withAttributes } from "./drawing.js";

/** @import { Hand } from "./hand.js" */

// After a key, so that its frame is painted first, and a key that is held down is one move.
const KEY_PAUSE_MS = 180;

let made = 0;
let lastNumber = 0;

/** Entries are numbered by the clock, so that none has the number of one from before a reload. */
export function nextNumber() {
  lastNumber = Math.max(Date.now(), lastNumber + 1);
  return lastNumber;
}

export class Slider {
  key = "";
  /** @type {string[]} */
  texts = [];
  /** Whether it was the visitor who put it where it is, and not the server. */
  isMovedByHand = false;
  #place;
  #hand;
  #label = element("p", "");
  #help = element("p", "live-caption live-help");
  #helpButton = withAttributes(element("button", "live-help-button", "?"), { type: "button", "aria-expanded": "false" });
  #range = withAttributes(element("input", ""), { type: "range", min: "0", step: "1" });
  #box = withAttributes(element("input", ""), { type: "text", autocomplete: "off" });
  /** @type {(entry: Entry) => void} */
  #send = () => {};
  /** The number of the last entry, until the server has heard it. */
  #awaited = 0;
  /** Where the server has it, or will have once it has heard. */
  #stopOnServer = 0;
  #textOnServer = "";
  /** @type {number | null} */
  #pause = null;
  #isHeld = false;
  #stopWhenTaken = 0;
  #isScrolledOver = false;
  #isTypedIn = false;

  /**
   * @param {HTMLElement} place
   * @param {Hand} hand
   */
  constructor(place, hand) {
    this.#place = place;
    this.#hand = hand;
    made += 1;
    this.#range.id = `slider-${made}`;
    this.#help.id = `slider-help-${made}`;
    this.#help.hidden = true;
    this.#range.setAttribute("aria-describedby", this.#help.id);
    const label = withAttributes(element("label", "", this.#label), { for: this.#range.id });
    place.append(element("div", "live-heading", label, this.#helpButton), this.#help, this.#range, this.#box);
    this.#listen();
  }

  get stop() {
    return this.#range.valueAsNumber;
  }

  get isOnThePage() {
    return this.#place.isConnected;
  }

  /**
   * What the server drew before it had heard the last entry must not move the slider back.
   * @param {SliderContent} content
   * @param {(entry: Entry) => void} send
   */
  update(content, send) {
    this.key = content.key;
    this.#send = send;
    this.#label.textContent = content.label;
    this.#help.textContent = content.help;
    this.#helpButton.hidden = !content.help;
    this.#helpButton.title = content.help;
    this.#helpButton.setAttribute("aria-label", `Help for ${content.label}`);
    this.#box.placeholder = content.placeholder;
    this.#box.setAttribute("aria-label", `${content.label}, typed`);
    this.#hand.knowOf(this);
    this.heard(content.heard);
    if (this.#awaited || this.#isHeld || this.#pause !== null) return;
    if (content.texts[content.stop] !== this.texts[this.stop]) this.isMovedByHand = false;
    this.#stopOnServer = content.stop;
    this.#textOnServer = content.text;
    this.texts = content.texts;
    this.#range.max = String(content.texts.length - 1);
    this.#range.valueAsNumber = content.stop;
    this.#speak();
    if (!this.#isTypedIn) this.#box.value = content.text;
  }

  /** @param {number} number Of the last entry that the server has had. */
  heard(number) {
    if (number >= this.#awaited) this.#awaited = 0;
  }

  #listen() {
    const range = this.#range;
    range.addEventListener("pointerdown", () => this.#take());
    for (const end of ["pointerup", "touchend", "touchcancel"]) range.addEventListener(end, () => this.#letGo());
    range.addEventListener("pointerenter", () => this.#hand.near(this, true));
    range.addEventListener("pointerleave", () => this.#hand.leave(this));
    range.addEventListener("focus", () => this.#hand.near(this, false));
    range.addEventListener("input", () => this.#moved());
    range.addEventListener("change", () => this.#settled());
    range.addEventListener("pointercancel", () => this.#scrolledOver());
    range.addEventListener("keydown", () => (this.#isScrolledOver = false));
    range.addEventListener("blur", () => this.#letGo(true));
    this.#box.addEventListener("input", () => (this.#isTypedIn = true));
    this.#box.addEventListener("blur", () => this.#sendTyped());
    this.#box.addEventListener("keydown", event => event.key === "Enter" && this.#sendTyped());
    this.#helpButton.addEventListener("click", () => {
      this.#help.hidden = !this.#help.hidden;
      this.#helpButton.setAttribute("aria-expanded", String(!this.#help.hidden));
    });
  }

  #speak() {
    this.#range.setAttribute("aria-valuetext", this.texts[this.stop] || this.#box.placeholder);
    this.#range.style.setProperty("--filled", `${(100 * this.stop) / Math.max(this.texts.length - 1, 1)}%`);
  }

  #take() {
    this.#stopWhenTaken = this.stop;
    this.#isScrolledOver = false;
    this.#isHeld = true;
    this.#place.classList.add("live-in-hand");
    this.#hand.take(this);
  }

  /** A finger that lands on the track moves the thumb there, even if it then turns out to be scrolling the page. */
  #scrolledOver() {
    this.#isScrolledOver = true;
    this.#moved();
    this.#letGo();
    // A screen reader moves it with neither a pointer nor a key.
    addEventListener("touchend", () => setTimeout(() => (this.#isScrolledOver = false)), { once: true });
  }

  #letGo(isLeaving = false) {
    if (this.#isHeld) {
      this.#isHeld = false;
      this.#place.classList.remove("live-in-hand");
      this.#hand.letGo();
    }
    if (this.#pause !== null) this.#sendStop(isLeaving);
  }

  #moved() {
    if (this.#isScrolledOver) this.#range.valueAsNumber = this.#stopWhenTaken;
    this.isMovedByHand = true;
    this.#isTypedIn = false;
    this.#box.value = this.texts[this.stop];
    this.#speak();
    this.#hand.moved(this);
    if (this.#pause !== null) clearTimeout(this.#pause);
    // While it is held, the pause has no end but the release.
    this.#pause = this.#isHeld ? 0 : setTimeout(() => this.#sendStop(), this.#hand.hasFrames ? KEY_PAUSE_MS : 0);
  }

  /** A release that the browser reports in no other way, as after a drag that left the window. */
  #settled() {
    if (this.#isHeld) this.#letGo();
  }

  #sendStop(isLeaving = false) {
    if (this.#pause !== null) clearTimeout(this.#pause);
    this.#pause = null;
    if (this.stop === this.#stopOnServer && this.#box.value === this.#textOnServer) return;
    this.#stopOnServer = this.stop;
    this.#enter({ text: this.texts[this.stop], stop: this.stop, isLeaving });
  }

  #sendTyped() {
    if (!this.#isTypedIn) return;
    this.#isTypedIn = false;
    this.#enter({ text: this.#box.value });
  }

  /** @param {Omit<Entry, "number">} entry */
  #enter(entry) {
    this.#awaited = nextNumber();
    this.#textOnServer = entry.text;
    this.#send({ number: this.#awaited, ...entry });
  }
}
