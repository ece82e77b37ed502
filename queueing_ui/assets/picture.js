// Shows the frame under the slider while it is dragged. The server worked out every frame; see frames.py.
const EDGE = { left: 84, right: 30, top: 22, bottom: 62 }, LABEL_HEIGHT = 28;
const DASHES = ["", "14 8", "3 8", "14 8 3 8"], STROKES = ["solid", "dashed", "dotted", "double"];

function add(parent, name, attributes, text = "") {
  const part = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) part.setAttribute(key, value);
  part.textContent = text;
  parent.append(part);
}

function drawAxes(group, panel, width, height) {
  const bottom = EDGE.top + height;
  for (const [place, label] of panel.y.ticks) {
    const y = bottom - place * height;
    add(group, "line", { x1: EDGE.left, x2: EDGE.left + width, y1: y, y2: y, stroke: "#8A8A8A", opacity: 0.35 });
    add(group, "text", { x: EDGE.left - 8, y: y + 6, "text-anchor": "end" }, label);
  }
  for (const [place, label] of panel.x.ticks) {
    add(group, "text", { x: EDGE.left + place * width, y: bottom + 26, "text-anchor": "middle" }, label);
  }
  add(group, "text", { x: EDGE.left + width / 2, y: bottom + 54, "text-anchor": "middle" }, panel.x.title + (panel.basis === "exact" ? "" : ` (${panel.basis})`));
  add(group, "text", { transform: `translate(18 ${EDGE.top + height / 2}) rotate(-90)`, "text-anchor": "middle" }, panel.y.title);
}

function drawMarks(group, panel, marks, width, height) {
  let lowest = -Infinity;  // labels are pushed apart, from the top down
  const fromTop = marks.map((mark, at) => [...mark, panel.series[at].colour]).sort((a, b) => b[1] - a[1]);
  fromTop.forEach(([across, up, label, colour], rank) => {
    const x = EDGE.left + across * width, y = EDGE.top + (1 - up) * height, onLeft = across > 0.25;
    const roomBelow = EDGE.top + height - 8 - (fromTop.length - 1 - rank) * LABEL_HEIGHT;
    lowest = Math.max(Math.min(y - 4, roomBelow), lowest + LABEL_HEIGHT, 20);
    add(group, "circle", { cx: x, cy: y, r: 10, fill: colour, stroke: "white", "stroke-width": 2 });
    add(group, "text", { x: x + (onLeft ? -18 : 18), y: lowest, "text-anchor": onLeft ? "end" : "start" }, label);
  });
}

function draw(root, panel, frame) {
  const plot = root.querySelector(".plot"), [axes, curves, marks] = plot.children, legend = root.querySelector(".legend");
  const width = plot.clientWidth - EDGE.left - EDGE.right, height = plot.clientHeight - EDGE.top - EDGE.bottom;
  if (width <= 0) return;
  for (const part of [axes, curves, marks, legend]) part.replaceChildren();
  for (const [name, value] of Object.entries({ x: EDGE.left, y: EDGE.top, width, height })) curves.setAttribute(name, value);
  drawAxes(axes, panel, width, height);
  panel.series.forEach(({ name, colour, points }, at) => {
    const path = (frame.lines[at] ?? points).map(([x, y]) => `${x * width},${(1 - y) * height}`).join(" ");
    add(curves, "polyline", { points: path, fill: "none", stroke: colour, "stroke-width": 5, "stroke-dasharray": DASHES[at % 4] });
    const entry = legend.appendChild(document.createElement("span"));
    entry.textContent = name;
    entry.style.cssText = `--colour: ${colour}; --stroke: ${STROKES[at % 4]}`;
  });
  drawMarks(marks, panel, frame.marks, width, height);
  plot.setAttribute("aria-label", `${panel.y.title} against ${panel.x.title}. ${frame.sentence}`);
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".picture"), slider = root.querySelector("input");
  root.classList.toggle("slider-only", !data.drawn);
  slider.max = data.frames.length;
  // The server's answer to an earlier move must not pull the slider back from under the hand.
  if (root.sent === data.percent || performance.now() - root.sentAt > 5000) root.sent = root.sentAt = undefined;
  let inHand = root.dragging || root.sent !== undefined;
  if (!inHand) slider.value = Math.round(data.percent);

  function show() {
    const frame = inHand ? data.frames[slider.value - 1] : data.now, percent = `${inHand ? slider.value : data.percent}%`;
    root.querySelector("output").textContent = percent;
    slider.setAttribute("aria-valuetext", percent);
    const sentence = document.querySelector(".st-key-answer p")?.firstChild;
    if (sentence) sentence.nodeValue = frame.sentence;
    draw(root, data.panels[frame.panel], frame);
  }

  slider.onpointerdown = () => { root.dragging = true; };
  slider.onpointerup = slider.onpointercancel = () => { root.dragging = false; };
  slider.oninput = () => { inHand = true; show(); };
  slider.onchange = () => {
    [root.sent, root.sentAt] = [Number(slider.value), performance.now()];
    setTriggerValue("percent", root.sent);
  };
  root.watcher?.disconnect();
  root.watcher = new ResizeObserver(show);
  root.watcher.observe(root);
  return () => root.watcher.disconnect();
}
