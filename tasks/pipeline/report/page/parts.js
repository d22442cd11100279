// How well the parts' risk was predicted in past periods.

function scoreChart() {
  const periods = rowsOf("scores");
  const labels = periods.map((row) => `${FORMATS.date(row.period_start)} to<br>${FORMATS.date(row.period_end)}`);
  const counts = (name, column, ...look) => bars(name, labels, periods.map((row) => row[column]), ...look);
  const isConstant = periods.every((row) => row.model === "constant rate");
  return chartGrid(
    chart(
      "Failures, predicted and actual",
      "The nearer the bars of a period, the better the prediction.",
      [
        counts("Happened", "actual_failures", INK),
        counts("Predicted", "expected_failures", BLUE, "/"),
        !isConstant && counts("By a constant rate", "constant_expected", GREY, "."),
      ],
      { xaxis: axis("", { type: "category", showgrid: false }), yaxis: axis("Failures", { hoverformat: ",.1f" }) },
    ),
  );
}
