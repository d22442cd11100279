// Where the money and the downtime went: by component, and by year.

const PARETO_BARS = 12;
const LABEL_LENGTH = 28;

/** Bars from the largest down. `running` names the column with the share of a row and all above it. */
function paretoChart(title, all, column, running, unit) {
  const rows = all.filter((row) => row[column] > 0).slice(0, PARETO_BARS);
  if (!rows.length) return null;
  const places = rows.map((_, i) => i);
  const label = (name) => plain(name.length > LABEL_LENGTH ? `${name.slice(0, LABEL_LENGTH - 1)}…` : name);
  const trace = {
    ...bars(title, rows.map((row) => row[column]), places, BLUE),
    orientation: "h",
    text: running && rows.map((row) => plain(share(row[running]))),
    textposition: "outside",
    cliponaxis: false,
    hovertemplate: "%{x:,.3r}<extra></extra>",
  };
  return chart(title, running ? "Each percentage is the share of that bar and all above it." : "The most first.", [trace], {
    showlegend: false,
    xaxis: axis(unit, { range: [0, 1.15 * rows[0][column]] }),
    yaxis: axis("", { autorange: "reversed", showgrid: false, tickvals: places, ticktext: rows.map(groupName).map(label) }),
  });
}

function paretoCharts() {
  const cost = paretoChart("Cost by component", rowsOf("pareto"), "cost", "cumulative_cost_share", report.currency || "Cost");
  const downtime = paretoChart("Downtime by component", rowsOf("downtime_pareto"), "downtime_hours", "cumulative_downtime_share", "Hours");
  return chartGrid(cost, downtime, !cost && !downtime && paretoChart("Failures by component", rowsOf("pareto"), "failures", null, "Failures"));
}

function yearCharts() {
  const years = [...rowsOf("years")].reverse();
  const labels = years.map((row) => `${row.year}${row.part_year ? "*" : ""}`);
  const yearly = (name, column, ...look) => bars(name, labels, years.map((row) => row[column]), ...look);
  const has = (column) => years.some((row) => row[column] > 0);
  const xaxis = axis("", { type: "category", showgrid: false });
  const partly = years.some((row) => row.part_year) ? " A year marked * is only partly on record." : "";
  return chartGrid(
    has("failures_per_asset_year") &&
      chart("Failures per asset and year", "A rate, so that years with more assets or fewer records compare fairly.", [
        yearly("Failures", "failures_per_asset_year", ORANGE),
      ], { showlegend: false, xaxis, yaxis: axis("Failures", { hoverformat: ",.3r" }) }),
    has("cost") &&
      chart("Cost by year", `Other work is what the analysis ignores, such as routine jobs.${partly}`, [
        yearly("Corrective", "corrective_cost", ORANGE, "/"),
        yearly("Planned", "planned_cost", BLUE),
        yearly("Other", "other_cost", GREY, "."),
      ], { barmode: "stack", xaxis, yaxis: axis(report.currency || "Cost", { hoverformat: ",.3r" }) }),
    has("downtime_hours") &&
      chart("Downtime by year", `Over all jobs.${partly}`, [yearly("Downtime", "downtime_hours", BLUE)], {
        showlegend: false, xaxis, yaxis: axis("Hours", { hoverformat: ",.3r" }),
      }),
  );
}
