// A grid whose cells are typed in. On a narrow screen it shows one column at a time.
import { element, withAttributes } from "./drawing.js";
import { nextNumber } from "./slider.js";

const LOCK = "lock";
const UNLOCK = "unlock";
/** @type {Record<string, [number, number]>} Rows down and columns across. */
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], Enter: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

class Cell {
  box = withAttributes(element("input", ""), { type: "text", autocomplete: "off", spellcheck: "false" });
  note = element("p", "live-note");
  lock = withAttributes(element("button", "live-lock"), { type: "button", tabindex: "-1" });
  place = element("td", "", this.box, this.lock, this.note);
  /** What it showed before the visitor began to type. */
  settled = "";
  isTypedIn = false;
  isLocked = false;

  /** @param {string} key */
  constructor(key) {
    this.key = key;
  }

  /**
   * @param {GridCell} cell
   * @param {string} label
   * @param {Refusal | undefined} refusal
   * @param {boolean} isAwaited Whether the server has yet to hear what was last typed here.
   */
  show(cell, label, refusal, isAwaited) {
    this.isLocked = cell.is_locked;
    this.place.dataset.tone = cell.tone;
    this.note.textContent = cell.note;
    this.box.setAttribute("aria-label", label);
    this.box.setAttribute("aria-description", [cell.note, cell.is_locked ? "locked" : ""].join(" ").trim());
    this.box.setAttribute("aria-invalid", String(Boolean(refusal)));
    this.lock.setAttribute("aria-label", `Lock ${label}`);
    this.lock.setAttribute("aria-pressed", String(cell.is_locked));
    this.lock.title = cell.is_locked ? "Locked: mending leaves it alone" : "Lock it";
    if (this.isTypedIn || isAwaited) return;
    this.settled = refusal ? refusal.text : cell.text;
    this.box.size = Math.max(this.settled.length, 1);
    if (this.box.value === this.settled) return;
    this.box.value = this.settled;
    if (document.activeElement === this.box) this.box.select();
  }
}

export class Cells {
  #title = element("p", "live-title");
  #columnButtons = withAttributes(element("div", "live-columns"), { role: "group", "aria-label": "The day to show" });
  #table = element("table", "");
  #refusals = withAttributes(element("div", ""), { role: "alert" });
  #help = element("p", "live-caption");
  #parts = [this.#title, this.#columnButtons, element("div", "live-scroll", this.#table), this.#refusals, this.#help];
  /** @type {Cell[][]} */
  #cells = [];
  #layout = "";
  #columnShown = 0;
  /** @type {CellEntry[]} */
  #awaited = [];
  /** @type {(entries: CellEntry[]) => void} */
  #send = () => {};
  /** @type {Cell | null} The one that has the focus, or had it when the grid was taken off the page. */
  #inHand = null;

  /**
   * @param {HTMLElement} place
   * @param {CellsContent} content
   * @param {(entries: CellEntry[]) => void} send
   */
  update(place, content, send) {
    this.#send = send;
    this.#awaited = this.#awaited.filter(entry => entry.number > content.heard);
    const layout = JSON.stringify([content.headings, content.rows.map(row => row.cells.map(cell => cell.key))]);
    if (layout !== this.#layout) this.#layOut(content);
    this.#layout = layout;
    this.#fill(content);
    if (place.firstChild !== this.#title) place.replaceChildren(...this.#parts);
    if (document.activeElement === document.body) this.#inHand?.box.focus({ preventScroll: true });
  }

  /** @param {CellsContent} content */
  #layOut({ headings, rows }) {
    const keyInHand = this.#inHand?.key;
    this.#cells = rows.map((row, down) => row.cells.map((cell, across) => this.#newCell(cell.key, down, across)));
    const head = element("tr", "", ...headings.map(text => withAttributes(element("th", "", text), { scope: "col" })));
    const lines = this.#cells.map(cells =>
      element("tr", "", withAttributes(element("th", ""), { scope: "row" }), ...cells.map(cell => cell.place), element("td", "")),
    );
    this.#table.replaceChildren(element("thead", "", head), element("tbody", "", ...lines), element("tfoot", ""));
    const days = headings.slice(1, -1);
    this.#columnButtons.replaceChildren(
      ...days.map((text, across) => {
        const button = withAttributes(element("button", "", text), { type: "button" });
        button.addEventListener("click", () => this.#showColumn(across));
        return button;
      }),
    );
    this.#showColumn(Math.min(this.#columnShown, days.length - 1));
    this.#inHand = this.#cells.flat().find(cell => cell.key === keyInHand) ?? null;
  }

  /** @param {CellsContent} content */
  #fill({ title, headings, rows, sums, help, refused }) {
    this.#title.textContent = title;
    this.#table.setAttribute("aria-label", title);
    this.#help.textContent = help;
    rows.forEach((row, down) => {
      const line = this.#table.tBodies[0].rows[down].cells;
      line[0].textContent = row.name;
      line[line.length - 1].textContent = row.total;
      row.cells.forEach((cell, across) => {
        const isAwaited = this.#awaited.some(entry => entry.cell === cell.key);
        this.#cells[down][across].show(cell, `${row.name}, ${headings[across + 1]}`, refused[cell.key], isAwaited);
      });
    });
    this.#table.tFoot?.replaceChildren(
      ...sums.map(([label, sum]) => {
        const gaps = headings.slice(2).map((_, across) => element("td", across === this.#columnShown ? "" : "live-aside"));
        return element("tr", "", withAttributes(element("th", "", label), { scope: "row" }), ...gaps, element("td", "", sum));
      }),
    );
    const reasons = Object.values(refused).map(({ reason }) => `Not used. ${reason}`);
    if (this.#refusals.textContent !== reasons.join("")) {
      this.#refusals.replaceChildren(...reasons.map(text => element("p", "live-warning", text)));
    }
  }

  /** @param {number} shown */
  #showColumn(shown) {
    this.#columnShown = shown;
    [...this.#columnButtons.children].forEach((button, across) => button.setAttribute("aria-pressed", String(across === shown)));
    for (const row of this.#table.rows) {
      [...row.cells].slice(1, -1).forEach((cell, across) => cell.classList.toggle("live-aside", across !== shown));
    }
  }

  /**
   * @param {string} key
   * @param {number} down
   * @param {number} across
   */
  #newCell(key, down, across) {
    const cell = new Cell(key);
    const box = cell.box;
    box.addEventListener("input", () => (cell.isTypedIn = true));
    box.addEventListener("keydown", event => this.#pressed(event, cell, down, across));
    box.addEventListener("focus", () => {
      this.#inHand = cell;
      if (!cell.isTypedIn) box.select();
    });
    box.addEventListener("blur", () => {
      // A box that is taken off the page loses the focus too, and is not yet gone when it does.
      queueMicrotask(() => {
        if (!box.isConnected) return;
        if (this.#inHand === cell && document.activeElement !== box) this.#inHand = null;
        this.#settle(cell);
      });
    });
    cell.lock.addEventListener("click", () => this.#enter(cell, cell.isLocked ? UNLOCK : LOCK));
    return cell;
  }

  /**
   * Left and right move within a text that is being edited, and from cell to cell otherwise.
   * @param {KeyboardEvent} event
   * @param {Cell} cell
   * @param {number} down
   * @param {number} across
   */
  #pressed(event, cell, down, across) {
    const box = cell.box;
    if (event.isComposing) return;
    if (event.key === "Escape") {
      cell.isTypedIn = false;
      box.value = cell.settled;
      box.select();
    }
    if (event.key === "F2") box.setSelectionRange(box.value.length, box.value.length);
    const move = MOVES[event.key];
    const isWhollySelected = box.selectionStart === 0 && box.selectionEnd === box.value.length;
    if (!move || event.shiftKey || (move[1] && !isWhollySelected)) return;
    event.preventDefault();
    this.#settle(cell);
    const next = this.#cells[down + move[0]]?.[across + move[1]];
    if (!next) return box.select();
    this.#showColumn(across + move[1]);
    next.box.focus();
  }

  /** @param {Cell} cell */
  #settle(cell) {
    if (!cell.isTypedIn) return;
    cell.isTypedIn = false;
    cell.settled = cell.box.value;
    this.#enter(cell, cell.box.value);
  }

  /**
   * @param {Cell} cell
   * @param {string} text
   */
  #enter(cell, text) {
    this.#awaited = [...this.#awaited, { number: nextNumber(), cell: cell.key, text }];
    this.#send(this.#awaited);
  }
}
