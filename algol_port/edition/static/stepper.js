// Plays the `run` that the page holds. Each step is a line just obeyed, with what it changed.
"use strict";

const byId = (id) => document.getElementById(id);
const last = run.steps.length - 1;
const stops = run.evaluations.map(([step]) => step);
const MOVES = {
  start: () => 0,
  previous: () => stops.findLast((stop) => stop < position) ?? 0,
  back: () => Math.max(position - 1, 0),
  forward: () => Math.min(position + 1, last),
  next: () => stops.find((stop) => stop > position) ?? last,
  end: () => last,
};
const KEYS = { Home: "start", ArrowLeft: "back", ArrowRight: "forward", End: "end" };
const SHIFTED_KEYS = { ArrowLeft: "previous", ArrowRight: "next" };
const PAUSE = 400; // milliseconds from one move to the next, in play

let position = 0;
let timer = null;

function written(value) {
  if (value == null) return "";
  if (typeof value === "boolean") return String(value);
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "∞").replace("-", "−");
  const rounded = Number(value.toPrecision(6));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  const text = plain ? String(rounded) : Number(value.toPrecision(5)).toExponential();
  return text.replace("+", "").replaceAll("-", "−");
}

function valuesAt(step) {
  const values = [];
  for (const [, , ...changes] of run.steps.slice(0, step + 1)) {
    for (let i = 0; i < changes.length; i += 2) values[changes[i]] = changes[i + 1];
  }
  return values;
}

function showLine() {
  const [listing, number] = run.steps[position];
  const line = byId(`${run.listings[listing]}-${number}`);
  document.querySelector(".lit")?.classList.remove("lit");
  line.classList.add("lit");
  const pane = line.parentElement;
  const share = (line.offsetTop - pane.scrollTop) / pane.clientHeight;
  if (share < 0.05 || share > 0.85) pane.scrollTop = line.offsetTop - pane.clientHeight / 3;
  byId("ported").replaceChildren(line.querySelector("template").content.cloneNode(true));
  const where = `${position < last ? "after" : "it stops at"} line ${number}`;
  byId("status").textContent = `Step ${position + 1} of ${last + 1}: ${where}. In the port:`;
}

function showValues(values, before) {
  for (const cell of document.querySelectorAll("[data-slot]")) {
    const { slot } = cell.dataset;
    cell.textContent = written(values[slot]);
    cell.classList.toggle("new", values[slot] != null && !Object.is(values[slot], before[slot]));
  }
}

function evaluationText(inView) {
  const latest = run.evaluations.findLast(([step]) => step <= position);
  if (!latest) return "No evaluation yet";
  const [, across, up, count, f, violation] = latest;
  const where = inView ? "" : ", off the map";
  const x = run.variables > 2 ? "x" : [across, up].slice(0, run.variables).map(written).join(", ");
  const outside = violation ? `, violation ${written(Number(violation.toPrecision(2)))}` : "";
  return `Evaluation ${count} of ${run.nfev}${where}\nf(${x}) = ${written(f)}${outside}`;
}

// The values that have changed since the step `from` are marked.
function show(step, from = step - 1) {
  position = byId("position").value = step;
  const values = valuesAt(step);
  showLine();
  showValues(values, valuesAt(from));
  const inView = drawChart(byId("chart"), run, step, values, byId("zoom").checked);
  byId("evaluation").textContent = evaluationText(inView);
  if (run.shape === "simplex") drawCloseUp(byId("close-up"), run, step, valuesAt);
}

function move(name) {
  const step = MOVES[name]();
  show(step, name === "next" ? Math.min(position, step - 1) : step - 1);
}

function play(on) {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = on ? "Pause" : "Play";
  byId("status").setAttribute("aria-live", on ? "off" : "polite");
  if (!on) return;
  if (position === last) show(0);
  timer = setInterval(() => {
    move(byId("pace").value);
    if (position === last) play(false);
  }, PAUSE);
}

function byHand(name) {
  play(false);
  move(name);
}

for (const button of document.querySelectorAll("[data-move]")) {
  button.addEventListener("click", () => byHand(button.dataset.move));
}
byId("play").addEventListener("click", () => play(!timer));
byId("zoom").addEventListener("change", () => show(position));
byId("position").addEventListener("input", ({ target }) => {
  play(false);
  show(target.valueAsNumber);
});
document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || event.target.matches("select")) return;
  const name = (event.shiftKey ? SHIFTED_KEYS : KEYS)[event.key];
  const isSpace = event.key === " " && !event.target.matches("button, [type=checkbox]");
  if (name) byHand(name);
  else if (isSpace || event.key.toLowerCase() === "p") play(!timer);
  else return;
  event.preventDefault();
});

document.body.classList.add("running");
show(0);
