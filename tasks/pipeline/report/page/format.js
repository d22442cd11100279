// Building elements, and numbers as people read them. foundations/figures.py rounds the same way.

/** An element. Strings among the children become text, never markup. */
function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value != null && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat(2).filter((child) => child != null && child !== false && child !== ""));
  return element;
}

const MISSING = "–";
const rounders = [2, 3, 4, 5].map((digits) => new Intl.NumberFormat("en-US", { maximumSignificantDigits: digits }));

function number(value, digits = 3) {
  if (value == null) return MISSING;
  const size = Math.abs(value);
  return size && (size < 1e-6 || size >= 1e15) ? value.toExponential(digits - 1) : rounders[digits - 2].format(value);
}

const singular = (unit) => (unit ?? "").replace(/^(hour|day|week|month|year|cycle|mile)s$/, "$1");

function amount(value, unit, digits = 3) {
  if (value == null) return MISSING;
  const text = number(value, digits);
  return `${text} ${text === "1" ? singular(unit) : (unit ?? "")}`.trim();
}

function percent(share) {
  if (share == null) return MISSING;
  if (share < 0.001) return "<0.1%";
  return share > 0.99 ? ">99%" : `${number(100 * share, 2)}%`;
}

function uptime(share) {
  if (share == null) return MISSING;
  return share > 0.99999 ? ">99.999%" : `${(100 * share).toFixed(share > 0.999 ? 3 : 2)}%`;
}

const whole = (value) => value.toLocaleString("en-US");
/** A recorded sum, to the unit. */
const total = (value) => (Math.abs(value) < 100 ? number(value) : whole(Math.sign(value) * Math.round(Math.abs(value))));
const share = (value) => (value === 0 || value === 1 ? `${100 * value}%` : percent(value));
const count = (howMany, noun) => `${whole(howMany)} ${noun}${howMany === 1 ? "" : "s"}`;
const words = (code) => code.replaceAll("_", " ");
const money = (value) => amount(value, report.currency);
const range = (low, high, show) => (low == null && high == null ? null : `${show(low)} to ${show(high)}`);

/** As part_name in wording.py. */
function partName(owner, component, position = null) {
  const name = [owner !== "unclassified" && owner, component !== "unspecified" && component].filter(Boolean).join(" ");
  return (name || "no part named") + (position ? ` (${position})` : "");
}

function groupName({ asset_class: owner, component }) {
  return partName(owner, component, component === "unspecified" && owner !== "unclassified" && "no part named");
}

// How each kind of field in listings/ is shown. Money and hours have their unit in the heading.
const FORMATS = {
  text: String,
  reason: String,
  word: words,
  count: whole,
  row: String,
  number: (value) => number(value),
  reading: (value) => number(value, 5),
  age: (value, row) => amount(value, row.age_unit, 4),
  money: (value) => number(value),
  total,
  total_money: total,
  share,
  percent,
  uptime,
  date: (value) => value.slice(0, 10),
  month: (value) => value.slice(0, 7),
  flag: (value) => (value ? "yes" : "no"),
};
const NUMERIC = new Set(["count", "row", "number", "reading", "age", "money", "total", "total_money", "share", "percent", "uptime"]);

function cellText(field, row) {
  if (row[field.name] == null) return field.kind === "reason" ? "" : MISSING;
  const atLeast = field.name === "age" && row.age_known === false;
  return (atLeast ? "≥\u00a0" : "") + FORMATS[field.kind](row[field.name], row);
}

/** Labelled figures. Those with no value are left out. */
function facts(...entries) {
  const known = entries.filter(([, value]) => value != null && value !== MISSING);
  const fact = ([label, value, note]) =>
    el("div", {}, el("dt", {}, label), el("dd", {}, value, note && el("small", {}, note)));
  return el("dl", { class: "facts" }, known.map(fact));
}

const paragraph = (lead, text) => text && el("p", {}, lead && el("strong", {}, `${lead} `), text);
const note = (text) => el("p", { class: "note" }, text);
