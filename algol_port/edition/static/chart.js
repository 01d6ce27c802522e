// The stepper's picture: a recorded run, as far as one step, over its map.
"use strict";

const FAR = 1e5; // as in maps.py

// Each shape is drawn from three pairs of variables: see SHAPES in playback.py. `place` says where
// a point is drawn, and [sx, sy] are the scales of the two axes.
const SHAPES = {
  path: () => "",

  simplex: (corners, place) => `M${corners.map(place).join(" ")}Z`,

  directions([x, ...directions], place, [sx, sy]) {
    const [across, down] = place(x);
    const ends = ([u, v]) => {
      const angle = Math.atan2(-v * sy, u * sx);
      return [-600, 600].map((t) => [across + t * Math.cos(angle), down + t * Math.sin(angle)]);
    };
    return directions.map((v) => `M${ends(v).join(" ")}`).join("");
  },

  // With H = LL', L maps a circle to a contour of the quadratic that H stands for.
  metric([x, [h11, h12], [, h22]], place, [sx, sy]) {
    const trace = h11 * sx * sx + h22 * sy * sy;
    const [a, b, c] = [h11 * sx * sx, h12 * sx * sy, h22 * sy * sy].map((h) => h / trace);
    const isDefinite = trace > 0 && a > 0 && c - (b * b) / a > 0;
    if (!isDefinite) return ""; // as it may be halfway through an update
    const [l11, l21, l22] = [Math.sqrt(a), b / Math.sqrt(a), Math.sqrt(c - (b * b) / a)];
    const [across, down] = place(x);
    const rim = Array.from({ length: 48 }, (_, i) => {
      const [u, v] = [Math.cos, Math.sin].map((f) => 54 * f((i * Math.PI) / 24));
      return [across + l11 * u, down - l21 * u - l22 * v];
    });
    return `M${rim.join(" ")}Z`;
  },
};

const holds = ([left, right, bottom, top], [x, y]) =>
  left <= x && x <= right && bottom <= y && y <= top;
const isDrawable = (point) => point.every((each) => each != null && Math.abs(each) < 1e150);
const dotted = (places) => places.map((place) => `M${place}h0`).join("");
const pointOf = ([, x, y]) => [x, y];
const scalesOf = ([left, right, bottom, top], [width, height]) => [
  width / (right - left),
  height / (top - bottom),
];

// Returns whether the latest evaluation is in view.
function drawChart(chart, run, step, values, mayZoom) {
  const upTo = (visits) => visits.filter(([at]) => at <= step).map(pointOf);
  const [tried, start] = [upTo(run.evaluations), run.evaluations.slice(0, 1).map(pointOf)];
  const path = [...start, ...upTo(run.iterates)].filter(isDrawable);
  const pairs = run.drawn.map((pair) => pair.map((slot) => values[slot]));
  const known = pairs.every(isDrawable);

  // The closest view that holds both ends of this iteration.
  const ahead = run.iterates.filter(([at]) => at > step).slice(0, 1);
  const needed = [...path.slice(-1), ...ahead.map(pointOf)];
  if (run.shape === "simplex" && known) needed.push(...pairs);
  const fits = (view) => needed.every((point) => holds(view, point));
  const level = mayZoom && path.length > 1 ? Math.max(0, run.windows.findLastIndex(fits)) : 0;
  const view = run.windows[level];
  const [[left, , , top], [sx, sy]] = [view, scalesOf(view, run.size)];
  const place = ([x, y]) => {
    const at = [(x - left) * sx, (top - y) * sy];
    return at.map((each) => each / Math.max(1, Math.hypot(...at) / FAR));
  };

  const set = (name, attribute, text) => chart.querySelector(name).setAttribute(attribute, text);
  const dots = (points) => dotted(points.filter((point) => holds(view, point)).map(place));
  chart.querySelectorAll(".ground").forEach((g, i) => g.classList.toggle("shown", i === level));
  set(".tried", "d", dots(tried));
  set(".reached", "d", dots(path));
  set(".route", "points", path.map(place).join(" "));
  set(".shape", "d", known ? SHAPES[run.shape](pairs, place, [sx, sy]) : "");
  const latest = tried.at(-1) ?? start[0] ?? [];
  const inView = holds(view, latest);
  set(".latest", "transform", `translate(${inView ? place(latest) : -FAR})`);
  return inView;
}

// One iteration of the simplex, as large as its frame allows. `valuesAt` gives a step's variables.
function drawCloseUp(svg, run, step, valuesAt) {
  const began = run.iterates.findLast(([at]) => at < step)?.[0] ?? run.evaluations[0][0];
  const ends = run.iterates.find(([at]) => at >= step)?.[0] ?? step;
  const corners = (values) => run.drawn.map((pair) => pair.map((slot) => values[slot]));
  const [old, now] = [began, step].map((at) => corners(valuesAt(at)));
  const trials = run.evaluations.filter(([at]) => began < at && at <= ends);
  const all = [...old, ...trials.map(pointOf)];
  const isShown = step >= began && [...all, ...now].every(isDrawable);
  svg.style.visibility = isShown ? "" : "hidden";
  if (!isShown) return;

  const { width, height } = svg.viewBox.baseVal;
  const extreme = (pick) => [0, 1].map((i) => pick(...all.map((point) => point[i])));
  const [low, high] = [extreme(Math.min), extreme(Math.max)];
  const [sx, sy] = scalesOf(run.windows[0], run.size);
  const [wide, tall] = [(high[0] - low[0]) * sx, (high[1] - low[1]) * sy];
  const size = Math.max(wide / (width - 60), tall / (height - 30)) || 1;
  const place = ([x, y]) => [
    width / 2 + ((x - (low[0] + high[0]) / 2) * sx) / size,
    height / 2 - ((y - (low[1] + high[1]) / 2) * sy) / size,
  ];

  const tried = trials.filter(([at]) => at <= step).map(pointOf).map(place);
  svg.querySelector(".past").setAttribute("d", SHAPES.simplex(old, place));
  svg.querySelector(".shape").setAttribute("d", SHAPES.simplex(now, place));
  svg.querySelector(".reached").setAttribute("d", dotted(tried));
  svg.querySelectorAll("text").forEach((name, i) => {
    name.setAttribute("transform", `translate(${place(now[i])})`);
  });
}
