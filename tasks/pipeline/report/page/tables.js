// Sortable, searchable tables that draw one page of rows at a time.

const PAGE_ROWS = 12;
const PRINT_ROWS = 50;
const LONG_TEXT = 20;
// A column is left out where it holds nothing else.
const SAYS_NOTHING = { asset_class: "unclassified", clock: "running", minor_repairs: 0, part_year: false, doubtful: false, worsening: false, downtime_source: "booked" };
const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

/** Without case or the marks between thousands, so that 4390 finds 4,390. */
const forSearch = (text) => text.toLowerCase().replace(/(?<=\d),(?=\d{3})/g, "");

/** Rows as objects, from one of the embedded data sets. */
function rowsOf(name) {
  const data = report.data[name];
  data.objects ??= data.rows.map((row) => Object.fromEntries(data.columns.map((column, i) => [column, row[i]])));
  return data.objects;
}

/** The rows of a data set that agree with `subject` in the named columns. */
const rowsFor = (name, subject, ...columns) =>
  rowsOf(name).filter((row) => columns.every((column) => row[column] === subject[column]));

function sorted(rows, field, direction) {
  const compare = NUMERIC.has(field.kind) || field.kind === "flag" ? (a, b) => a - b : collator.compare;
  return [...rows].sort((first, second) => {
    const [a, b] = [first[field.name], second[field.name]];
    return a == null || b == null ? (a == null) - (b == null) : direction * compare(a, b);
  });
}

/**
 * A table of one listing's fields. `total` says how many rows exist where only some are embedded,
 * and `link` gives the address of a row's details.
 */
function table(name, { rows = rowsOf(name), total = report.data[name].total, link = null, pageRows = PAGE_ROWS } = {}) {
  const listing = report.data[name];
  if (!rows.length) return note(total ? `Not included here. ${listing.rest}` : listing.empty);
  // A row's reason is in its details, where it has any, and an age that is not exact is marked in its own cell.
  const wanted = listing.fields.filter((field) => !(link && field.kind === "reason") && field.name !== "age_known");
  const says = (field, value) => value != null && value !== SAYS_NOTHING[field.name];
  const fields = wanted.filter((field) => rows.some((row) => says(field, row[field.name])));
  const state = { field: null, direction: 1, terms: [], shown: pageRows };
  const searchable = new Map();
  const body = el("tbody");
  const status = el("span", { class: "note", role: "status" });
  const more = el("button", { type: "button", click: () => ((state.shown += 100), draw()) }, "Show more");

  function matches(row) {
    if (!searchable.has(row)) searchable.set(row, forSearch(fields.map((field) => cellText(field, row)).join(" ")));
    return state.terms.every((term) => searchable.get(row).includes(term));
  }

  function cell(field, row) {
    const text = cellText(field, row);
    const address = field.links && link?.(row);
    const content = address ? el("a", { href: address }, text) : text;
    const length = text.length > LONG_TEXT ? "long" : "short";
    return el("td", { class: NUMERIC.has(field.kind) ? "numeric" : `${field.kind} ${length}` }, content);
  }

  function draw(limit = state.shown) {
    let found = state.terms.length ? rows.filter(matches) : rows;
    if (state.field) found = sorted(found, state.field, state.direction);
    const page = found.slice(0, limit);
    body.replaceChildren(...page.map((row) => el("tr", {}, fields.map((field) => cell(field, row)))));
    more.hidden = page.length === found.length;
    const shown = more.hidden ? whole(page.length) : `${whole(page.length)} of ${whole(found.length)}`;
    const capped = total > rows.length ? ` Only ${whole(rows.length)} of ${whole(total)} are in this file. ${listing.rest}` : "";
    status.textContent = `${shown} ${state.terms.length ? "matching " : ""}row${found.length === 1 ? "" : "s"}.${capped}`;
  }

  const headings = fields.map((field) => {
    const sort = () => {
      state.direction = state.field === field ? -state.direction : 1;
      state.field = field;
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", state.direction > 0 ? "ascending" : "descending");
      draw();
    };
    const heading = el(
      "th",
      { scope: "col", class: NUMERIC.has(field.kind) && "numeric" },
      el("button", { type: "button", title: field.meaning, click: sort }, field.label),
    );
    return heading;
  });
  const search = el("input", {
    type: "search",
    placeholder: "Search",
    "aria-label": `Search: ${listing.title}`,
    input: () => ((state.terms = forSearch(search.value).split(/\s+/).filter(Boolean)), draw()),
  });
  draw();
  const printing = () => draw(Math.max(state.shown, body.closest(".detail") ? 0 : PRINT_ROWS));
  return el(
    "div",
    { class: "listing", "data-listing": name, printing, printed: () => draw() },
    rows.length > 3 && search,
    el(
      "div",
      { class: "scroll", tabindex: 0, role: "region", "aria-label": listing.title },
      el("table", {}, el("thead", {}, el("tr", {}, headings)), body),
    ),
    el("div", { class: "table-foot" }, more, status),
  );
}
