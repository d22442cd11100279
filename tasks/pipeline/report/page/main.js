// Putting the page together: tables into their places, details on demand, and printing.

const PRINTED_DETAILS = 25;

// The listings whose rows open a page of details, with the columns that tell their rows apart.
const DETAILS = {
  faults: {
    key: ["asset_id", "component", "position", "parameter"],
    title: (row) => `${partName(row.asset_id, row.component, row.position)}: ${words(row.parameter)}`,
    content: faultDetail,
  },
  groups: {
    key: ["asset_class", "component"],
    title: groupName,
    content: groupDetail,
  },
  assets: { key: ["asset_id"], title: (row) => row.asset_id, content: machineDetail },
  systems: { key: ["system_id"], title: (row) => row.system_id, content: systemDetail },
};

const CHARTS = { scores: scoreChart, pareto: paretoCharts, years: yearCharts, forecast: forecastCharts, ...YEAR_CHARTS };

let report;

const addressOf = (name, row) => `#${name}/${DETAILS[name].key.map((column) => encodeURIComponent(row[column] ?? "")).join("/")}`;
const panelOf = (name) => document.querySelector(`[data-details="${name}"]`);

/** The columns of a series for one subject, as arrays; empty where it has none. */
function seriesFor(name, subject) {
  const { key, columns, rows } = report.data[name];
  const [, points] = rows.find(([owner]) => key.every((column, i) => owner[i] === subject[column])) ?? [null, []];
  return Object.fromEntries(columns.map((column, i) => [column, points.map((point) => point[i])]));
}

/** A table that is there on request. */
function folded(title, name, rows) {
  if (!rows.length) return null;
  return el("details", {}, el("summary", {}, title), table(name, { rows, total: rows.length }));
}

function detail(name, index) {
  const rows = rowsOf(name);
  const step = (label, by) => {
    const click = () => {
      show(name, (index + by + rows.length) % rows.length);
      history.replaceState(null, "", addressOf(name, rows[(index + by + rows.length) % rows.length]));
      panelOf(name).querySelector(`[data-step="${by}"]`).focus({ preventScroll: true });
    };
    return el("button", { type: "button", "data-step": by, click }, label);
  };
  const place = el("span", { class: "note" }, `${whole(index + 1)} of ${whole(rows.length)}`);
  const head = el(
    "div",
    { class: "detail-head" },
    el("h3", { tabindex: -1 }, DETAILS[name].title(rows[index])),
    rows.length > 1 && el("div", { class: "stepper" }, step("Previous", -1), place, step("Next", 1)),
  );
  return el("article", { class: "detail" }, head, DETAILS[name].content(rows[index]));
}

function show(name, ...indices) {
  const panel = panelOf(name);
  discardCharts(panel);
  panel.replaceChildren(...indices.map((index) => detail(name, index)));
  panel.dataset.shown = indices[0];
}

/** For a link from an earlier report, or to a row beyond a cap: never the details of another row. */
function showMissing(name, key) {
  discardCharts(panelOf(name));
  const title = el("h3", { tabindex: -1 }, `Not in this report: ${key.filter(Boolean).join(" ")}`);
  const capped = report.data[name].total > rowsOf(name).length;
  const why = capped ? report.data[name].rest : "It may have been closed, renamed or retired since the link was made.";
  panelOf(name).replaceChildren(el("article", { class: "detail" }, title, note(why)));
}

function followAddress() {
  const [name, ...parts] = location.hash.slice(1).split("/");
  if (!parts.length || !Object.hasOwn(DETAILS, name)) return;
  if (!panelOf(name)) document.querySelector("main").append(el("section", {}, el("div", { "data-details": name })));
  let key;
  try {
    key = parts.map(decodeURIComponent);
  } catch {
    return;
  }
  const index = rowsOf(name).findIndex((row) => DETAILS[name].key.every((column, i) => (row[column] ?? "") === key[i]));
  if (index < 0) showMissing(name, key);
  else show(name, index);
  panelOf(name).scrollIntoView();
  panelOf(name).querySelector("h3").focus({ preventScroll: true });
}

function tell(event) {
  for (const element of document.querySelectorAll(".plot, .listing")) element.dispatchEvent(new Event(event));
}

function printWithAllDetails() {
  for (const name of Object.keys(DETAILS).filter((name) => rowsOf(name).length && panelOf(name))) {
    const [before, all] = [Number(panelOf(name).dataset.shown), rowsOf(name).length];
    show(name, ...Array(Math.min(all, PRINTED_DETAILS)).keys());
    if (all > PRINTED_DETAILS) panelOf(name).append(note(`The first ${PRINTED_DETAILS} of ${whole(all)} are printed.`));
    addEventListener("afterprint", () => show(name, before), { once: true });
  }
  print();
}

/** The embedded data: JSON, compressed where there is much of it. */
async function readData() {
  const source = document.getElementById("report-data");
  if (source.dataset.encoding === "json") return JSON.parse(source.textContent);
  const text = atob(source.textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

async function start() {
  report = await readData();
  for (const place of document.querySelectorAll("[data-table]")) {
    const { table: name, links, rows } = place.dataset;
    place.replaceWith(table(name, { link: links && ((row) => addressOf(links, row)), pageRows: Number(rows ?? PAGE_ROWS) }));
  }
  for (const name of Object.keys(DETAILS).filter(panelOf)) show(name, 0);
  for (const place of document.querySelectorAll("[data-chart]")) place.replaceWith(CHARTS[place.dataset.chart]());
  const printButton = document.getElementById("print");
  printButton.hidden = false;
  printButton.addEventListener("click", printWithAllDetails);
  addEventListener("hashchange", followAddress);
  addEventListener("click", (event) => event.target.closest?.("a")?.hash === location.hash && followAddress());
  addEventListener("resize", () => tell("resized"));
  addEventListener("beforeprint", () => tell("printing"));
  addEventListener("afterprint", () => tell("printed"));
  followAddress();
  document.body.dataset.ready = "yes";
}

start();
