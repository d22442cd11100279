// One class and component: its advice, fit, costs and lives. And the forecast over all of them.

const PAPER_PERCENTS = [0.001, 0.01, 0.1, 1, 2, 5, 10, 20, 50, 80, 95, 99, 99.9];
const HELD_BACK = {
  failed_check: "The model fails a check against the records, so this is not counted in the findings.",
  few_cost_orders: "A cost rests on one or two orders, so nothing is claimed.",
  weak_evidence: "The evidence is weak, so this is not counted in the findings.",
  likely_cheaper: "It is likely cheaper, but the saving's range includes a loss, so this is not counted in the findings.",
  step: "It is a step into ages that few parts have reached, so this is not counted in the findings.",
  rejected: "An engineer has rejected this advice.",
};
const CLOCKS = {
  calendar: "These hours are calendar hours: no meter or running hours are known.",
  mixed: "These hours are running hours on some assets, and calendar hours on those with no meter or running hours.",
};

function groupDetail(group) {
  const age = (value) => amount(value, group.age_unit);
  const cost = (value) => amount(value, report.currency, 4);
  const bounds = (name) => group[`${name}_lower`] != null && `95%: ${range(group[`${name}_lower`], group[`${name}_upper`], number)}`;
  const own = (name) => rowsFor(name, group, "asset_class", "component");
  const failures = seriesFor("fit_points", group);
  const likely = group.interval_lower != null &&
    `80%: ${number(group.interval_lower)} ${group.interval_upper == null ? "or more" : `to ${number(group.interval_upper)}`}`;
  return [
    paragraph("Advice.", group.advice_reason),
    HELD_BACK[group.held_back] && el("p", { class: "warn" }, `● ${HELD_BACK[group.held_back]}`),
    own("checks").map((check) => paragraph("Fails a check.", check.reason)),
    [...own("causes_of_cost"), ...own("improvements")].map((cause) => paragraph("Finding.", cause.reason)),
    CLOCKS[group.clock] && note(CLOCKS[group.clock]),
    facts(
      ["Advised interval", amount(group.plan_interval, group.age_unit, 4), likely],
      ["Approval", group.asked_approval, group.approved_interval != null && `at ${amount(group.approved_interval, group.age_unit, 4)}`],
      ["At stake", group.at_stake, "not only money"],
      ["In the calendar", amount(group.plan_days, "days"), "at today's usage"],
      ["Saving a year", money(group.trusted_saving),
        group.trusted_lower != null ? `80%: ${range(group.trusted_lower, group.trusted_upper, number)}`
          : group.approval === "approved" && `as approved${group.is_change && group.saving_per_year != null ? `; ${number(group.saving_per_year)} as advised` : ""}`],
      ["In service", group.units_in_service ? whole(group.units_in_service) : null],
      ["Cost of a failure", cost(group.failure_cost), group.planned_cost != null && `planned: ${cost(group.planned_cost)}`],
      ["Failures in the fit", whole(group.failures ?? 0), `and ${whole(group.suspensions ?? 0)} lives that did not fail`],
      ["Weibull shape", number(group.weibull_shape), bounds("weibull_shape")],
      ["Weibull scale", amount(group.weibull_scale, group.age_unit, 4), bounds("weibull_scale")],
      ["One in ten fails by (B10)", age(group.b10_life), bounds("b10_life")],
      ["MTBF", amount(group.mtbf, group.age_unit, 4), `over ${count(group.observed_failures, "failure")}`],
      ["Mean life, at least", age(group.mean_life_at_least)],
    ),
    chartGrid(probabilityChart(group, failures), survivalChart(group, failures), costChart(group), trendChart(group)),
    failures.age.length >= 20 && failures.age.length < group.failures &&
      note(`The plots mark ${failures.age.length} ages of failure. The fit and the heights of the marks use all ${whole(group.failures)} failures.`),
    !group.has_costs && note("A cost curve needs both planned_cost and failure_cost."),
    paragraph("Fit.", group.fit_reason),
    paragraph("Costs.", group.cost_reason),
    folded("Engineers' decisions", "decisions", own("decisions")),
    folded("Every policy, at the plain fit", "policies", own("policies").filter((row) => row.optimal_interval != null)),
    folded("Failure modes", "modes", own("modes")),
    el("h4", {}, "The lives and work orders behind it"),
    table("lives", { rows: own("lives").map(asShown), total: own("life_counts")[0]?.lives ?? 0 }),
  ];
}

/** A life without the values that say nothing, so that their columns drop out. */
const asShown = (life) => ({
  ...life,
  entry_age: life.entry_age || null,
  count: life.count === 1 ? null : life.count,
  ended_by: life.ended_by === "as_of" ? "still running" : life.ended_by,
});

const ageAxis = (title, group, options) => axis(`${title} (${group.clock === "calendar" ? "calendar " : ""}${group.age_unit})`, { tickformat: ",~r", hoverformat: ",.4~r", ...options });

/** Ticks at 1, 2 and 5 times the powers of ten, fewer over a wide range. */
function logTicks(low, high) {
  const decades = Math.log10(high / low);
  const steps = decades > 2.5 ? [1] : decades > 1.5 ? [1, 3] : decades > 0.6 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power += decades > 6 ? 2 : 1) {
    ticks.push(...steps.map((step) => step * 10 ** power));
  }
  return { tickvals: ticks, ticktext: ticks.map((tick) => number(tick)), tickangle: 0 };
}

function probabilityChart(group, failures) {
  if (!failures.age.length) return null;
  const fit = seriesFor("fit_bands", group);
  const paper = (share) => (share > 0 && share < 1 ? Math.log(-Math.log1p(-share)) : null);
  const [low, high] = [failures.age[0] / 1.6, failures.age.at(-1) * 1.6];
  const heights = failures.plotting_position.map(paper);
  const lowest = Math.min(paper(0.05), ...heights.filter((height) => height != null)) - 0.4;
  const inView = (age) => age && Math.min(Math.max(age, low / 1e3), high * 1e3);
  // The bounds are on age at each height, so the band is built on its side.
  const side = band("95% bounds", fit.probability.map(paper), fit.age_lower.map(inView), fit.age_upper.map(inView));
  const percents = PAPER_PERCENTS.filter((tick) => lowest > -6 || ![2, 20, 80].includes(tick));
  return chart(
    "Weibull probability plot",
    "Points near the line support the fit. A slope above 1 is wear-out; a bend suggests more than one cause of failure.",
    [
      { ...side, x: side.y, y: side.x },
      { ...line(`Shape ${number(group.weibull_shape)}`, fit.age, fit.probability.map(paper), BLUE), hoverinfo: "skip" },
      {
        ...points("Failures", failures.age, heights, INK, "circle", 5),
        text: failures.plotting_position.map((share) => plain(percent(share))),
        hovertemplate: "%{x}: %{text} failed<extra></extra>",
      },
    ],
    {
      xaxis: ageAxis("Age", group, { type: "log", range: [Math.log10(low), Math.log10(high)], ...logTicks(low, high) }),
      yaxis: axis("Share failed", {
        range: [lowest, paper(0.997)],
        tickvals: percents.map((tick) => paper(tick / 100)),
        ticktext: percents.map((tick) => `${tick}%`),
      }),
    },
  );
}

function survivalChart(group, failures) {
  const { survival = [], last_age: lastAge } = rowsFor("survival", group, "asset_class", "component")[0] ?? {};
  if (!survival.length && !failures.age.length) return null;
  const ages = survival.map((_, i) => (lastAge * i) / (survival.length - 1));
  const edges = failures.age.flatMap((age, i) => [age, failures.age[i + 1] ?? age]);
  const held = (values) => values.flatMap((value) => [value, value]);
  return chart(
    "Survival against Kaplan-Meier",
    failures.age.length
      ? "The steps are what the lives show with no model at all. The fitted curve should stay within their band."
      : "There is no failure to compare the life model with.",
    [
      band("95% bounds", edges, held(failures.survival_lower), held(failures.survival_upper), GREY_BAND),
      failures.age.length && line("Kaplan-Meier", [0, ...failures.age], [1, ...failures.survival], INK, "solid", "hv"),
      line(report.distributions[group.distribution], ages, survival, BLUE, "dash"),
    ],
    { xaxis: ageAxis("Age", group, { rangemode: "tozero" }), yaxis: axis("Share surviving", PERCENT_AXIS) },
  );
}

function costChart(group) {
  const curve = seriesFor("pm_cost_curves", group);
  const rates = curve.expected_cost_rate.filter((rate) => rate != null);
  if (!rates.length) return null;
  const toFailure = group.run_to_failure_cost_rate;
  const marked = Math.max(group.recommended_interval ?? 0, group.current_interval ?? 0, group.approved_interval ?? 0);
  const right = Math.max(curve.trial_interval.at(-1), 1.05 * marked);
  const top = 1.35 * Math.max(toFailure ?? 0, group.current_cost_rate ?? 0, group.approved_cost_rate ?? 0, 1.3 * Math.min(...rates));
  const mark = (name, interval, rate, color, symbol) =>
    interval != null && points(`${name}: ${number(interval, 4)}`, [interval], [rate], color, symbol, 12);
  return chart(
    "Cost against replacement interval",
    "The expected long-run cost of one component, allowing for what the data leave uncertain. A flat bottom means " +
      "that the exact interval matters little.",
    [
      line("Expected cost", curve.trial_interval, curve.expected_cost_rate, BLUE),
      line("Run to failure", [0, right], [toFailure, toFailure], GREY, "dash"),
      mark("Today", group.current_interval, group.current_cost_rate, ORANGE, "square"),
      mark(group.verdict === "keep_interval" || group.grounds === "step" ? "Advised" : "Best", group.recommended_interval, group.cost_rate, GREEN, "diamond"),
      mark("Approved", group.approved_interval, group.approved_cost_rate, INK, "circle-open"),
    ],
    {
      ...(group.approved_interval != null && marks([group.approved_interval, "approved"])),
      xaxis: ageAxis("Interval", group, { range: [0, right] }),
      yaxis: axis(`${report.currency || "Cost"} per ${singular(group.age_unit)}`, { range: [0, top] }),
    },
  );
}

function trendChart(group) {
  const trend = seriesFor("trend_points", group);
  if (!trend.age.length) return null;
  return chart(
    `Trend over the assets' age: ${group.trend}`,
    "A curve that bends upward shows failures coming faster as the asset ages, which a new part does not cure.",
    [
      points("Observed", trend.age, trend.mean_cumulative_failures, INK, "circle", 5),
      line("Power law (Crow-AMSAA)", trend.age, trend.fitted_cumulative_failures, BLUE),
    ],
    { xaxis: ageAxis("Age of the asset", group), yaxis: axis("Failures so far, for each position", { rangemode: "tozero" }) },
  );
}

function forecastCharts() {
  const months = rowsOf("months");
  const monthly = (name, column, ...look) => bars(name, months.map((row) => row.month), months.map((row) => row[column]), ...look);
  const xaxis = axis("", { type: "date", dtick: "M2", tickformat: "%b<br>%Y", hoverformat: "%b %Y", showgrid: false });
  const unpriced = Math.max(...months.map((row) => row.groups_without_cost));
  return chartGrid(
    chart(
      "Jobs a month",
      "Expected failures and planned replacements, over all components with a life model.",
      [monthly("Failures", "expected_failures", ORANGE, "/"), monthly("Planned replacements", "expected_replacements", BLUE)],
      { barmode: "stack", xaxis, yaxis: axis("Jobs", { hoverformat: ",.1f" }) },
    ),
    months.some((row) => row.expected_cost != null) &&
      chart(
        "Cost a month",
        `What those jobs cost.${unpriced ? ` Groups left out, as their cost is not known: ${whole(unpriced)}.` : ""}`,
        [monthly("Expected cost", "expected_cost", BLUE)],
        { showlegend: false, xaxis, yaxis: axis(report.currency || "Cost", { hoverformat: ",.3r" }) },
      ),
  );
}
