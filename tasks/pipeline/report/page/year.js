// The year ahead: its budget, spares and plan.

const CREWS_CHARTED = 6;

function budgetChart() {
  const months = rowsOf("budget_months");
  if (!months.some((row) => row.cash_cost > 0)) return chartGrid();
  const monthly = (name, column, ...look) => bars(name, months.map((row) => row.month), months.map((row) => row[column]), ...look);
  return chartGrid(
    chart("Cash by month", "Each job of the plan counts in the month that it is planned for.", [
      monthly("Corrective", "corrective", ORANGE, "/"),
      monthly("Planned", "planned", BLUE),
      monthly("Routine", "routine", GREY, "."),
    ], {
      barmode: "stack",
      xaxis: axis("", { type: "date", tickformat: "%b %Y", showgrid: false }),
      yaxis: axis(report.currency || "Cash", { hoverformat: ",.3r" }),
    }),
  );
}

function crewCharts() {
  const all = rowsOf("crew_load");
  const crews = [...new Set(all.filter((row) => row.labour_hours > 0).map((row) => row.crew))].slice(0, CREWS_CHARTED);
  return chartGrid(...crews.map((crew) => {
    const column = (name) => all.filter((row) => row.crew === crew).map((row) => row[name]);
    return chart(`Load of the crew ${crew}`, "The labour of the plan's jobs, in weeks from Monday.", [
      bars("Planned", column("week"), column("labour_hours"), BLUE),
      line("Capacity", column("week"), column("capacity_hours"), RED, "dash"),
    ], { xaxis: axis("", { type: "date", showgrid: false }), yaxis: axis("Hours a week", { rangemode: "tozero" }) });
  }));
}

const YEAR_CHARTS = { budget: budgetChart, crews: crewCharts };
