// Plays simulated customers as dots. Time is in mean service times, and lengths are in pixels.
const WAITING = "#E69F00";
const SERVING = "#0072B2";
const ROW = 38;
const DOT = 12;
const GAP = 27;
const ZOOM = 1.5; // of a film with few servers
const MOVE = 0.25; // the time that it takes to walk in, or out
const MS_A_SERVICE = 1500; // at the slowest
const LONGEST_STEP_MS = 100; // so that a tab that was hidden goes on where it was

/** @typedef {{ id: number, arrival: number, start: number, end: number, line: number, desk: number }} Person */

/** @type {WeakMap<Element, { isPlaying: boolean, stop: () => void }>} */
const players = new WeakMap();

/**
 * @param {Film} film
 * @returns {Person[]}
 */
function peopleIn(film) {
  const free = Array(film.servers).fill(0);
  const people = film.customers.map(([arrival, start, end, line], id) => ({ id, arrival, start, end, line, desk: 0 }));
  for (const person of [...people].sort((one, other) => one.start - other.start)) {
    person.desk = film.lines > 1 ? person.line : free.indexOf(Math.min(...free));
    free[person.desk] = person.end;
  }
  return people;
}

/**
 * Returns how many are waiting.
 * @param {HTMLCanvasElement} canvas
 * @param {Film} film
 * @param {Person[]} people
 * @param {number} now
 * @param {number} rows The most servers of the films that play side by side.
 */
function draw(canvas, film, people, now, rows) {
  const zoom = rows > 5 ? 1 : ZOOM;
  const scale = devicePixelRatio * zoom;
  const width = canvas.clientWidth / zoom;
  const height = Math.max(rows, 4) * ROW + 8;
  canvas.width = width * scale;
  canvas.height = height * scale;
  canvas.style.height = `${height * zoom}px`;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const deskX = width - 50;
  /** @param {number} row */
  const rowY = row => height / 2 + (row - (film.servers - 1) / 2) * ROW;
  pen.scale(scale, scale);
  pen.strokeStyle = "#8A8A8A";
  for (let desk = 0; desk < film.servers; desk++) pen.strokeRect(deskX - 17, rowY(desk) - 16, 34, 32);
  const lengths = Array(film.lines).fill(0);
  for (const person of people) {
    if (person.arrival > now) break;
    if (person.end + MOVE < now) continue;
    const waits = person.start > now;
    if (waits) lengths[person.line] += 1;
    let x = waits ? deskX - DOT - GAP * lengths[person.line] : deskX;
    const y = waits && film.lines === 1 ? height / 2 : rowY(person.desk);
    if (now > person.end) x += (60 * (now - person.end)) / MOVE;
    else x *= Math.min((now - person.arrival) / MOVE, 1);
    pen.globalAlpha = now > person.end ? 1 - (now - person.end) / MOVE : 1;
    pen.fillStyle = waits ? WAITING : SERVING;
    pen.beginPath();
    pen.arc(x, y, DOT, 0, 2 * Math.PI);
    pen.fill();
    pen.fillStyle = waits ? "black" : "white";
    pen.font = "12px sans-serif";
    pen.textAlign = "center";
    pen.fillText(String((person.id + 1) % 100), x, y + 4);
  }
  return lengths.reduce((sum, length) => sum + length);
}

/** @param {Piece<{ films: Film[], service: number, unit: string }>} piece */
export default function ({ parentElement, data }) {
  const [root] = parentElement.querySelectorAll(".film");
  const [play, restart] = root.querySelectorAll("button");
  const [speed] = root.querySelectorAll("select");
  const [template] = root.querySelectorAll("template");
  root.querySelector(".stages")?.replaceChildren(...data.films.map(() => template.content.cloneNode(true)));
  const stages = [...root.querySelectorAll("figure")].map((figure, at) => {
    const [canvas] = figure.querySelectorAll("canvas");
    const [title, count] = figure.querySelectorAll("b, span");
    return { canvas, title, count, film: data.films[at], people: peopleIn(data.films[at]) };
  });
  const last = Math.min(...stages.map(({ people }) => people[people.length - 1].arrival));
  const rows = Math.max(...data.films.map(film => film.servers));
  let now = last / 4;
  let frame = 0;

  function show() {
    for (const { canvas, title, count, film, people } of stages) {
      const waiting = draw(canvas, film, people, now, rows);
      const gone = people.filter(person => person.end <= now);
      /** @param {(person: Person) => number} until */
      const average = until => {
        const total = gone.reduce((sum, person) => sum + until(person) - person.arrival, 0);
        return `${((total / (gone.length || 1)) * data.service).toFixed(1)} ${data.unit}`;
      };
      title.textContent = film.title;
      count.textContent = `${waiting} waiting; average wait so far ${average(person => person.start)}, and ${average(person => person.end)} in all, of those who have left`;
    }
  }

  function pause() {
    cancelAnimationFrame(frame);
    frame = 0;
    play.textContent = "Play";
  }

  /** @param {number} [before] When the last frame was drawn. */
  function run(before) {
    frame = requestAnimationFrame(time => {
      const passed = Math.min(time - (before ?? time), LONGEST_STEP_MS);
      now = (now + (passed / MS_A_SERVICE) * Number(speed.value)) % last;
      show();
      run(time);
    });
    play.textContent = "Pause";
  }

  const watcher = new ResizeObserver(show);
  const earlier = players.get(root);
  earlier?.stop();
  const player = {
    isPlaying: earlier?.isPlaying ?? !matchMedia("(prefers-reduced-motion)").matches,
    stop() {
      pause();
      watcher.disconnect();
    },
  };
  players.set(root, player);
  watcher.observe(root);
  play.onclick = () => {
    player.isPlaying = !player.isPlaying;
    if (player.isPlaying) run();
    else pause();
  };
  restart.onclick = () => {
    now = 0;
    show();
  };
  if (player.isPlaying) run();
  return player.stop;
}
