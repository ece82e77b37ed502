// The live part of an answer. The server sends whole scenes, and this only chooses which one to show.
import { drawBlocks, drawFigures, drawTop } from "./drawing.js";
import { Hand } from "./hand.js";

const DRAW = { top: drawTop, figures: drawFigures, blocks: drawBlocks };
const places = {};
const marks = document.head.appendChild(document.createElement("style"));
const hand = new Hand(() => latest, show);
const LATE_MS = 200;
let latest = null, dimming = null;

// A neighbouring frame stands in while the right one is fetched. If that is late, the answer is dimmed.
function markIfLate(isBehind) {
  const dim = isOn => Object.values(places).forEach(place => place.classList.toggle("live-behind", isOn));
  if (isBehind) {
    dimming ??= setTimeout(dim, LATE_MS, true);
  } else {
    clearTimeout(dimming);
    dimming = null;
    dim(false);
  }
  places.top?.setAttribute("data-is-behind", isBehind);
}

function show() {
  if (!latest) return;
  const scene = hand.scene() ?? latest;
  if (marks.textContent !== latest.marks) marks.textContent = latest.marks;
  document.body.classList.toggle("live-dragging", hand.isDragging);
  markIfLate(Boolean(scene.isBehind));
  for (const [part, place] of Object.entries(places)) {
    if (place.isConnected) DRAW[part](place, scene, hand.isDragging);
  }
}

// An "update" brings a scene from a slider's fragment, and has no place of its own.
export function mount({ parentElement, data }) {
  if (data.part in DRAW) {
    places[data.part] = parentElement.querySelector(".live") ?? parentElement.appendChild(document.createElement("div"));
    places[data.part].className = `live live-${data.part}`;
  }
  const scene = data.scene && JSON.parse(data.scene);
  if (scene && (data.part === "top" ? scene.time !== places.top.sentAt : scene.time > latest?.time)) {
    if (data.part === "top") places.top.sentAt = scene.time;
    latest = scene;
    hand.startAgain();
  }
  show();
}

addEventListener("resize", show);
