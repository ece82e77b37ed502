// Plays simulated customers, each [arrival, start, end, line], as dots. Time is in mean service times.
const WAITING = "#E69F00", SERVING = "#0072B2", ROW = 38, DOT = 12, GAP = 27, ZOOM = 1.5, MOVE = 0.25;

function prepare(film) {
  const free = Array(film.servers).fill(0);
  const people = film.customers.map(([arrival, start, end, line], id) => ({ id, arrival, start, end, line }));
  for (const person of [...people].sort((a, b) => a.start - b.start)) {
    person.desk = film.lines > 1 ? person.line : free.indexOf(Math.min(...free));
    free[person.desk] = person.end;
  }
  return people;
}

function draw(canvas, film, people, now) {
  const zoom = film.servers > 5 ? 1 : ZOOM, scale = devicePixelRatio * zoom;
  const width = canvas.clientWidth / zoom, height = Math.max(film.servers, 4) * ROW + 8;
  canvas.width = width * scale;
  canvas.height = height * scale;
  canvas.style.height = `${height * zoom}px`;
  const pen = canvas.getContext("2d"), deskX = width - 50;
  const rowY = (row) => height / 2 + (row - (film.servers - 1) / 2) * ROW;
  pen.scale(scale, scale);
  pen.strokeStyle = "#8A8A8A";
  for (let desk = 0; desk < film.servers; desk++) pen.strokeRect(deskX - 17, rowY(desk) - 16, 34, 32);
  const lengths = Array(film.lines).fill(0);
  for (const person of people) {
    if (person.arrival > now) break;
    if (person.end + MOVE < now) continue;
    const waits = person.start > now;
    let x = waits ? deskX - 12 - GAP * ++lengths[person.line] : deskX;
    const y = waits && film.lines === 1 ? height / 2 : rowY(person.desk);
    if (now > person.end) x += (60 * (now - person.end)) / MOVE;
    else x *= Math.min((now - person.arrival) / MOVE, 1);
    pen.globalAlpha = now > person.end ? 1 - (now - person.end) / MOVE : 1;
    pen.fillStyle = waits ? WAITING : SERVING;
    pen.beginPath();
    pen.arc(x, y, DOT, 0, 7);
    pen.fill();
    pen.fillStyle = waits ? "black" : "white";
    pen.font = "12px sans-serif";
    pen.textAlign = "center";
    pen.fillText((person.id + 1) % 100, x, y + 4);
  }
  return lengths.reduce((a, b) => a + b);
}

export default function ({ parentElement, data }) {
  const root = parentElement.querySelector(".film");
  const [play, restart] = root.querySelectorAll("button"), speed = root.querySelector("select");
  const stages = [...root.querySelectorAll("figure")].map((figure, at) => ({
    figure, film: data.films[at], people: prepare(data.films[at]),
  }));
  const last = Math.min(...stages.map(({ people }) => people.at(-1).arrival));
  let now = last / 4, frame = 0;

  function show() {
    for (const { figure, film, people } of stages) {
      const waiting = draw(figure.querySelector("canvas"), film, people, now);
      const come = people.filter((person) => person.arrival <= now);
      const waited = come.reduce((sum, person) => sum + Math.min(person.start, now) - person.arrival, 0);
      const average = ((waited / (come.length || 1)) * data.service).toFixed(1);
      figure.querySelector("b").textContent = film.title;
      figure.querySelector("span").textContent = `${waiting} waiting; average wait so far ${average} ${data.unit}`;
    }
  }

  function pause() {
    cancelAnimationFrame(frame);
    frame = 0;
    play.textContent = "Play";
  }

  function run(before) {
    frame = requestAnimationFrame((time) => {
      now = (now + (Math.min(time - (before ?? time), 100) / 1500) * speed.value) % last;
      show();
      run(time);
    });
    play.textContent = "Pause";
  }

  play.onclick = () => (frame ? pause() : run());
  restart.onclick = () => { now = 0; show(); };
  const watcher = new ResizeObserver(show);
  watcher.observe(root);
  root.stop?.();
  const wasPlaying = root.dataset.playing ?? !matchMedia("(prefers-reduced-motion)").matches;
  root.stop = () => { root.dataset.playing = frame ? "yes" : ""; pause(); watcher.disconnect(); root.stop = null; };
  if (wasPlaying) run();
  return () => root.stop?.();
}
