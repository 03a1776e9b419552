"use strict";

const study = JSON.parse(document.getElementById("study").textContent);

/** Makes an element. Strings among the children become text, never markup. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function addSection(title, note, ...content) {
  const id = title.toLowerCase().replaceAll(" ", "-");
  document.querySelector("nav").append(element("a", { href: `#${id}` }, title));
  document.querySelector("main").append(
    element("section", { id }, element("h2", {}, title), element("p", { className: "note" }, note), ...content));
}

function showReport() {
  const root = document.documentElement;
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const setDark = dark => {
    root.classList.toggle("dark", dark);
    redrawPlots();
  };
  setDark(prefersDark.matches);
  prefersDark.onchange = () => setDark(prefersDark.matches);
  document.getElementById("theme").onclick = () => setDark(!root.classList.contains("dark"));

  for (const warning of study.warnings) {
    document.querySelector("main").append(element("p", { className: "warning", role: "alert" }, warning));
  }
  for (const table of study.tables) {
    addSection(table.title, table.note, ...tableView(table));
    if (table.title === "Coverage") {
      addSolvedPlot();
      addScatterPlot();
    } else if (table.title === "Estimates") {
      addEstimatePlots();
    }
  }
  redrawPlots();
}
