"use strict";

const painters = [];
const redrawPlots = () => painters.forEach(paint => paint());

// Plotly reads a subset of HTML in every label.
const plain = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const themeColour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const colour = index => study.colours[index % study.colours.length];

function axis(title, more) {
  return { title: { text: plain(title), standoff: 8 }, gridcolor: themeColour("rule"), zeroline: false, automargin: true, ...more };
}

function draw(target, traces, layout) {
  Plotly.react(target, traces, {
    paper_bgcolor: themeColour("ground"),
    plot_bgcolor: themeColour("ground"),
    font: { color: themeColour("ink"), family: "system-ui, sans-serif" },
    margin: { l: 56, r: 16, t: 36, b: 48 },
    hovermode: "closest",
    ...layout,
  }, { responsive: true, displaylogo: false, modeBarButtonsToRemove: ["select2d", "lasso2d"], toImageButtonOptions: { format: "svg" } });
}

const diagonal = (from, to) =>
  ({ type: "line", layer: "below", x0: from, y0: from, x1: to, y1: to, line: { color: themeColour("faint"), width: 1, dash: "dash" } });

/** A trace of points that show their text on hovering. */
const cloud = (points, name, marker) => ({
  type: "scatter",
  mode: "markers",
  name: plain(name),
  x: points.map(point => point.x),
  y: points.map(point => point.y),
  text: points.map(point => plain(point.text)),
  hovertemplate: "%{text}<br>%{x:,.4~r}, %{y:,.4~r}<extra></extra>",
  marker: { size: 7, opacity: 0.75, ...marker },
});

function chooser(label, choices, chosen, onchange) {
  const select = element("select", { onchange, name: label }, ...choices.map(choice => element("option", {}, choice.name)));
  select.selectedIndex = chosen;
  return { view: element("label", {}, `${label} `, select), index: () => select.selectedIndex };
}

function addSolvedPlot() {
  const plot = element("div", { className: "plot" });
  addSection("Solved over time", "How many tasks each configuration solves within a given wall time for each.", plot);
  painters.push(() => draw(
    plot,
    study.curves.map((curve, index) => ({
      type: "scatter",
      mode: "lines",
      name: plain(curve.name),
      x: curve.x,
      y: curve.y,
      line: { shape: "hv", color: colour(index), dash: curve.published ? "dash" : "solid" },
    })),
    { xaxis: axis("wall time (s)", { type: "log", dtick: 1 }), yaxis: axis("tasks solved", { rangemode: "tozero" }), showlegend: true }));
}

function addScatterPlot() {
  if (study.series.length < 2) return;
  const plot = element("div", { className: "plot square" });
  const count = element("span");
  const metric = chooser("Measure", study.metrics, 0, paint);
  const across = chooser("Across", study.series, study.baseline, paint);
  const up = chooser("Up", study.series, study.series.findLastIndex((_, index) => index !== study.baseline), paint);

  function paint() {
    const [first, second] = [across, up].map(choice => study.series[choice.index()]);
    const [xs, ys] = [first, second].map(series => series.values[metric.index()]);
    const points = study.tasks.flatMap((name, task) => {
      if (xs[task] === null || ys[task] === null) return [];
      const failures = [first, second].filter(series => series.status[task]).map(series => `${series.name}: ${series.status[task]}`);
      const text = failures.length > 0 ? `${name} (${failures.join(", ")})` : name;
      return [{ x: xs[task], y: ys[task], text, failed: failures.length > 0, suite: study.suiteOfTask[task] }];
    });
    const least = points.reduce((value, point) => Math.min(value, point.x, point.y), points[0]?.x ?? 1) / 2;
    const most = points.reduce((value, point) => Math.max(value, point.x, point.y), points[0]?.x ?? 1) * 2;
    const scale = () => ({ type: "log", range: [Math.log10(least), Math.log10(most)], dtick: most > 100 * least ? 1 : "D2", minorloglabels: "complete" });
    const measure = study.metrics[metric.index()].name;
    count.textContent = `${points.length} of ${study.tasks.length} tasks`;
    draw(
      plot,
      study.suites.map((suite, index) => {
        const own = points.filter(point => point.suite === suite);
        return cloud(own, suite, { color: colour(index), symbol: own.map(point => (point.failed ? "x" : "circle")) });
      }),
      {
        xaxis: axis(`${first.name}: ${measure}`, scale()),
        yaxis: axis(`${second.name}: ${measure}`, scale()),
        shapes: [diagonal(least, most)],
        showlegend: study.suites.length > 1,
      });
  }

  addSection(
    "Scatter",
    "A point for each task. A cross marks a task that one of the two did not solve; for time, that run is drawn at its limit.",
    element("div", { className: "controls" }, metric.view, across.view, up.view, count),
    plot);
  painters.push(paint);
}

/** The paper's Figure 2, above the table of its means. */
function addEstimatePlots() {
  const informed = study.series.filter(series => series.estimates.length > 0);
  const heuristic = chooser("Configuration", informed, 0, paint);
  const panels = study.suites.map(() => element("div", { className: "plot" }));

  function paint() {
    const { estimates } = informed[heuristic.index()];
    const scale = () => ({ range: [-0.04, 1.04], dtick: 0.25 });
    study.suites.forEach((suite, index) => {
      const points = estimates.filter(([task]) => study.suiteOfTask[task] === suite).map(([task, x, y]) => ({ x, y, text: study.tasks[task] }));
      draw(
        panels[index],
        [cloud(points, suite, { color: colour(index) })],
        { title: { text: suite, x: 0.05, font: { size: 14 } }, xaxis: axis("h*/M", scale()), yaxis: axis("h*/h", scale()), shapes: [diagonal(0, 1)] });
    });
  }

  document.querySelector("#estimates .note").after(
    element("div", { className: "controls" }, heuristic.view), element("div", { className: "panels" }, ...panels));
  painters.push(paint);
}
