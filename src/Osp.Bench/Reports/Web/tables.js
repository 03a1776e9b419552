"use strict";

// Only one page of rows is in the document, so that a table with a row for each run stays quick.
const PAGE_ROWS = 60;
const collator = new Intl.Collator("en", { numeric: true });

// A cell is its text, or [text, value, is best].
const textOf = cell => (Array.isArray(cell) ? cell[0] : cell);
const valueOf = cell => (Array.isArray(cell) ? cell[1] : -Number.MAX_VALUE);

/** The elements of a sortable table, with a filter and pages when it is long. */
function tableView(table) {
  const classOf = index => [
    table.columns[index].numeric ? "numeric" : "",
    index > 0 && table.columns[index].group !== table.columns[index - 1].group ? "group-start" : "",
  ].join(" ");
  const rowView = row => element("tr", {}, ...row.map((cell, index) =>
    element("td", { className: classOf(index) + (cell[2] === true ? " best" : "") }, textOf(cell))));

  let page = 0;
  const body = element("tbody");
  const range = element("span");
  const filter = element("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter", oninput: () => show(0) });
  const previous = element("button", { onclick: () => show(page - 1) }, "Previous");
  const next = element("button", { onclick: () => show(page + 1) }, "Next");

  function show(wanted) {
    page = wanted;
    const words = filter.value.toLowerCase();
    const rows = table.body.filter(row => !words || row.some(cell => textOf(cell).toLowerCase().includes(words)));
    const start = page * PAGE_ROWS;
    const end = Math.min(start + PAGE_ROWS, rows.length);
    body.replaceChildren(...rows.slice(start, end).map(rowView));
    range.textContent = `${Math.min(start + 1, end)} to ${end} of ${rows.length}`;
    previous.disabled = start === 0;
    next.disabled = end === rows.length;
  }

  function sortBy(index) {
    const { numeric } = table.columns[index];
    const was = headers[index].ariaSort;
    const descending = was ? was === "ascending" : numeric;
    const compare = numeric ? (a, b) => valueOf(a) - valueOf(b) : collator.compare;
    table.body.sort((a, b) => (descending ? -1 : 1) * compare(a[index], b[index]));
    headers.forEach(header => { header.ariaSort = null; });
    headers[index].ariaSort = descending ? "descending" : "ascending";
    show(0);
  }

  const headers = table.columns.map((column, index) =>
    element("th", { className: classOf(index), scope: "col" }, element("button", { onclick: () => sortBy(index) }, column.name)));
  const groups = table.groups.map(group => element("th", { colSpan: group.span, className: group.name && "group-start" }, group.name));
  show(0);

  const view = element("div", { className: "scroll" }, element("table", { className: groups.length > 0 ? "grouped" : "" },
    element("thead", {}, element("tr", {}, ...groups), element("tr", {}, ...headers)),
    body,
    element("tfoot", {}, ...table.footer.map(rowView))));
  return table.body.length > PAGE_ROWS ? [element("div", { className: "controls" }, filter, previous, next, range), view] : [view];
}
