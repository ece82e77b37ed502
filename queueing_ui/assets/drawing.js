// Draws the parts of a scene. Text goes in as text, never as HTML; the server has escaped the charts' labels.
import { drawChart } from "./charts.js";

const LONG_TABLE = 30; // rows, past which it scrolls
const MANY_COLUMNS = 9; // past which its cells are not wrapped

/** @type {WeakMap<Element, string>} */
const contents = new WeakMap();

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children An empty text is left out.
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter(Boolean));
  return made;
}

/**
 * @template {Element} Made
 * @param {Made} made
 * @param {Record<string, string>} attributes
 */
export function withAttributes(made, attributes) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

/**
 * Whether a place has to be drawn again to show this, which it is then taken to show.
 * @param {Element} place
 * @param {unknown} content
 */
function isNewTo(place, content) {
  const before = contents.get(place);
  contents.set(place, JSON.stringify(content));
  return before !== contents.get(place);
}

/**
 * Nothing may jump under the hand: a part keeps its height, and warnings wait for the release.
 * @param {HTMLElement} place
 * @param {boolean} isDragging
 */
function keepHeight(place, isDragging) {
  if (isDragging) place.style.minHeight ||= `${place.offsetHeight}px`;
  else place.style.minHeight = "";
}

/**
 * @param {HTMLElement} place
 * @param {Scene} scene
 * @param {boolean} isDragging
 */
export function drawTop(place, scene, isDragging) {
  keepHeight(place, isDragging);
  if (!place.firstChild) {
    place.append(withAttributes(element("div", "st-key-answer"), { role: "status", tabindex: "-1" }), element("div", ""));
  }
  const [sentence, rest] = place.children;
  sentence.setAttribute("aria-busy", String(isDragging));
  const warnings = isDragging || scene.isStandIn ? [] : scene.warnings;
  if (!isNewTo(place, [scene.sentence, scene.leadIn, scene.finePrint, warnings])) return;
  sentence.replaceChildren(element("p", "", scene.sentence));
  rest.replaceChildren(
    element("p", "live-caption", scene.leadIn && element("strong", "", `${scene.leadIn} `), scene.finePrint),
    ...warnings.map(text => element("p", "live-warning", text)),
  );
}

/** @param {Figure} figure */
function figureOf({ label, help, value, change, tone, remark }) {
  const heading = help
    ? element("details", "", element("summary", "", label), element("p", "live-caption", help))
    : element("p", "", label);
  const changed = change && element("span", `live-change live-${tone}`, change);
  const under = (change || remark) && element("p", "live-caption", remark, remark && change && " ", changed);
  return element("div", "live-figure", heading, element("p", "live-value", value), under);
}

/**
 * @param {HTMLElement} place
 * @param {Scene} scene
 * @param {boolean} isDragging
 */
export function drawFigures(place, scene, isDragging) {
  keepHeight(place, isDragging);
  if (isNewTo(place, scene.figures)) place.replaceChildren(...scene.figures.map(figureOf));
}

/**
 * @param {"th" | "td"} tag
 * @param {string[]} cells
 */
function rowOf(tag, cells) {
  return element("tr", "", ...cells.map(cell => element(tag, "", cell)));
}

/** @param {TableBlock} block */
function table(block) {
  const link = element("a", "", "CSV");
  link.href = `data:text/csv;charset=utf-8,${encodeURIComponent(block.csv)}`;
  link.download = `${block.title.toLowerCase().replaceAll(/\s+/g, "-")}.csv`;
  const body = element("tbody", "");
  for (const cells of block.rows) body.append(rowOf("td", cells));
  const scroll = element("div", "live-scroll", element("table", "", element("thead", "", rowOf("th", block.columns)), body));
  scroll.classList.toggle("live-long", block.rows.length > LONG_TABLE);
  scroll.classList.toggle("live-broad", block.columns.length > MANY_COLUMNS);
  return [
    element("p", "live-title", block.title, link),
    withAttributes(scroll, { tabindex: "0", role: "group", "aria-label": block.title }),
    element("p", "live-caption", block.reading),
  ];
}

/** @param {NotesBlock} block */
function notes({ title, lines }) {
  const body = lines.length > 1 ? element("ul", "", ...lines.map(line => element("li", "", line))) : element("p", "", ...lines);
  return title ? [element("p", "live-title", title), body] : [body];
}

/** @param {PromptBlock} block */
function prompt({ title, reading }) {
  return [element("details", "", element("summary", "", `Predict: ${title}`), element("p", "", reading))];
}

/**
 * @param {HTMLElement} place
 * @param {ChartBlock} block
 * @param {boolean} isDragging
 */
function chart(place, block, isDragging) {
  if (!place.firstChild) {
    const plot = withAttributes(element("div", "live-plot"), { role: "figure" });
    place.append(element("p", "live-title"), plot, element("p", "live-caption"));
  }
  const [title, plot, caption] = /** @type {HTMLElement[]} */ ([...place.children]);
  if (title.textContent !== block.title) title.textContent = block.title;
  if (caption.textContent !== block.reading) caption.textContent = block.reading;
  plot.setAttribute("aria-label", `${block.title}. ${block.reading}`);
  plot.style.height = block.large ? "" : `${block.figure.layout.height}px`;
  drawChart(plot, block, isDragging);
}

/**
 * @param {HTMLElement} place
 * @param {Block} block
 * @param {boolean} isDragging
 */
function drawBlock(place, block, isDragging) {
  place.classList.toggle("live-wide", block.wide);
  place.classList.toggle("live-large", block.kind === "chart" && block.large);
  if (block.kind === "chart") chart(place, block, isDragging);
  else if (!isNewTo(place, block)) return;
  else if (block.kind === "table") place.replaceChildren(...table(block));
  else if (block.kind === "notes") place.replaceChildren(...notes(block));
  else place.replaceChildren(...prompt(block));
}

/**
 * A place that holds the same kind of block is used again, which spares a chart its first drawing.
 * @param {HTMLElement} grid
 * @param {Block[]} blocks
 * @param {boolean} isDragging
 * @param {boolean} moreWillCome The blocks after these then keep their room, unseen, so that the page stays still.
 */
export function drawBlocks(grid, blocks, isDragging, moreWillCome = false) {
  const before = /** @type {HTMLElement[]} */ ([...grid.children]);
  blocks.forEach((block, at) => {
    let place = before[at];
    if (place?.dataset.kind !== block.kind) {
      const fresh = withAttributes(element("div", "live-block"), { "data-kind": block.kind });
      if (place) place.replaceWith(fresh);
      else grid.append(fresh);
      place = fresh;
    }
    place.style.visibility = "";
    drawBlock(place, block, isDragging);
  });
  for (const spare of before.slice(blocks.length)) {
    if (moreWillCome) spare.style.visibility = "hidden";
    else spare.remove();
  }
}
