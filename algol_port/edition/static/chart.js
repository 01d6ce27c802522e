// The stepper's picture: a recorded run, as far as one step, over the contours.
"use strict";

// Each shape is drawn from three pairs of variables. See SHAPES in playback.py.
const SHAPES = {
  path: () => "",

  simplex: (corners, place) => `M${corners.map(place).join(" ")}Z`,

  directions([x, ...directions], place, span) {
    const ends = (v) => {
      const t = span / Math.hypot(...v);
      return [-t, t].map((s) => place([x[0] + s * v[0], x[1] + s * v[1]]));
    };
    return directions.map((v) => `M${ends(v).join(" ")}`).join("");
  },

  // With H = LL', L maps a circle to a contour of the quadratic that H stands for.
  metric([x, [a, b], [, c]], place, span) {
    if (!(a > 0 && a * c > b * b)) return ""; // as it may be halfway through an update
    const size = span / 9 / Math.sqrt(a + c);
    const [l11, l21, l22] = [Math.sqrt(a), b / Math.sqrt(a), Math.sqrt(c - (b * b) / a)];
    const rim = Array.from({ length: 48 }, (_, i) => {
      const [u, v] = [Math.cos, Math.sin].map((f) => size * f((i * Math.PI) / 24));
      return place([x[0] + l11 * u, x[1] + l21 * u + l22 * v]);
    });
    return `M${rim.join(" ")}Z`;
  },
};

const holds = ([left, right, bottom, top], [x, y]) =>
  left <= x && x <= right && bottom <= y && y <= top;
const dotted = (places) => places.map((place) => `M${place}h0`).join("");
const pointOf = ([, x, y]) => [x, y];

// Returns whether the latest evaluation is in view.
function drawChart(chart, run, step, values, mayZoom) {
  const upTo = (visits) => visits.filter(([at]) => at <= step).map(pointOf);
  const [tried, start] = [upTo(run.evaluations), pointOf(run.evaluations[0])];
  const path = [start, ...upTo(run.iterates)];
  const pairs = run.drawn.map((pair) => pair.map((slot) => values[slot]));
  const known = pairs.flat().every((value) => value != null);

  // The closest view that holds both ends of this iteration.
  const needed = [path.at(-1), pointOf(run.iterates[path.length - 1] ?? run.iterates.at(-1))];
  if (run.shape === "simplex" && known) needed.push(...pairs);
  const fits = (view) => mayZoom && needed.every((point) => holds(view, point));
  const level = Math.max(0, run.windows.findLastIndex(fits));
  const view = run.windows[level];
  const [[left, right, bottom, top], [width, height]] = [view, run.size];
  const place = ([x, y]) => [
    ((x - left) / (right - left)) * width,
    ((top - y) / (top - bottom)) * height,
  ];

  const set = (name, attribute, text) => chart.querySelector(name).setAttribute(attribute, text);
  const dots = (points) => dotted(points.filter((point) => holds(view, point)).map(place));
  chart.querySelectorAll(".ground").forEach((g, i) => g.classList.toggle("shown", i === level));
  set(".tried", "d", dots(tried));
  set(".reached", "d", dots(path));
  set(".route", "points", path.map(place).join(" "));
  set(".shape", "d", known ? SHAPES[run.shape](pairs, place, right - left) : "");
  const latest = tried.at(-1) ?? start;
  set(".latest", "transform", `translate(${place(latest)})`);
  return holds(view, latest);
}

// One iteration of the simplex, as large as its frame allows. `valuesAt` gives a step's variables.
function drawCloseUp(svg, run, step, valuesAt) {
  const began = run.iterates.findLast(([at]) => at < step)?.[0] ?? run.evaluations[0][0];
  const ends = run.iterates.find(([at]) => at >= step)?.[0] ?? step;
  svg.style.visibility = step < began ? "hidden" : "";
  if (step < began) return;
  const corners = (values) => run.drawn.map((pair) => pair.map((slot) => values[slot]));
  const [old, now] = [began, step].map((at) => corners(valuesAt(at)));
  const trials = run.evaluations.filter(([at]) => began < at && at <= ends);

  const all = [...old, ...trials.map(pointOf)];
  const { width, height } = svg.viewBox.baseVal;
  const extreme = (pick) => [0, 1].map((i) => pick(...all.map((point) => point[i])));
  const [low, high] = [extreme(Math.min), extreme(Math.max)];
  const scale = Math.min((width - 60) / (high[0] - low[0]), (height - 30) / (high[1] - low[1]));
  const place = ([x, y]) => [
    width / 2 + scale * (x - (low[0] + high[0]) / 2),
    height / 2 - scale * (y - (low[1] + high[1]) / 2),
  ];

  const tried = trials.filter(([at]) => at <= step).map(pointOf).map(place);
  svg.querySelector(".past").setAttribute("d", SHAPES.simplex(old, place));
  svg.querySelector(".shape").setAttribute("d", SHAPES.simplex(now, place));
  svg.querySelector(".reached").setAttribute("d", dotted(tried));
  svg.querySelectorAll("text").forEach((name, i) => {
    name.setAttribute("transform", `translate(${place(now[i])})`);
  });
}
