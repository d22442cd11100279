// One open fault: its readings, limits and projection, and its chance of failing.

const READINGS_BEFORE = 8;
const BASES = {
  trend: "the trend",
  history: "like faults in the past",
  class: "the class's other faults",
  other_classes: "like faults in other classes",
  assumed: "an assumed time to failure",
  limit: "a reading past the failure limit",
  none: "nothing else",
};

function faultDetail(fault) {
  const readings = seriesFor("fault_readings", fault);
  const curves = seriesFor("fault_curves", fault);
  const covered = fault.uncovered_share != null && fault.uncovered_share < 1;
  return [
    paragraph(null, [fault.description, fault.location].filter(Boolean).join(", ")),
    facts(
      ["Rank", whole(fault.risk_rank), fault.place_in_job > 1 && "a further sign of the same job"],
      ["Repair by", fault.repair_by && (fault.late ? "▲ now" : FORMATS.date(fault.repair_by))],
      [`Fails within ${report.horizon}`, percent(fault.failure_probability), fault.basis !== "none" && `from ${fault.basis.split("+").map((basis) => BASES[basis]).join(" and ")}`],
      [
        "Life left",
        amount(fault.remaining_life_days, "days"),
        fault.remaining_life_days != null &&
          `80%: ${range(fault.remaining_life_lower_days, fault.remaining_life_upper_days, (value) => number(value, 2))} days`,
      ],
      ["Expected loss", money(fault.expected_loss), covered && `chance that no partner takes over: ${percent(fault.uncovered_share)}`],
      ["Criticality", fault.criticality, fault.criticality_weight !== 1 && `weighs ${number(fault.criticality_weight)} in the rank`],
    ),
    paragraph(null, fault.reason),
    chartGrid(readingsChart(fault, readings, curves), failureChart(fault, curves)),
    !readings.inspected_at.length && note("Its readings are not in this file. See fault_readings.csv beside it."),
  ];
}

function readingsChart(fault, all, curves) {
  const first = Math.max(all.inspected_at.findIndex((at) => at >= fault.detected_at) - READINGS_BEFORE, 0);
  const readings = Object.fromEntries(Object.entries(all).map(([column, values]) => [column, values.slice(first)]));
  const dates = readings.inspected_at;
  if (!dates.length) return null;
  if (readings.value.every((value) => value == null)) {
    const findings = points("Finding", dates, readings.in_alarm.map(Number), BLUE, "square");
    return chart("Findings", "What each inspection found.", [findings], {
      xaxis: axis("Date", { type: "date" }),
      yaxis: axis("", { range: [-0.5, 1.5], tickvals: [0, 1], ticktext: ["ok", "fault"] }),
    });
  }
  // The projection ends at its first point past the failure limit.
  const direction = Math.sign(fault.failure_limit - fault.alarm_limit);
  const past = (value) => value != null && fault.failure_limit != null && direction * (value - fault.failure_limit) > 0;
  const end = curves.projected_value.findIndex(past);
  const projected = (values) => values.filter((_, i) => curves.projected_value[i] != null && (end < 0 || i <= end));
  const ahead = projected(curves.point_at);
  const span = [dates[0], [dates.at(-1), report.as_of, ...ahead].sort().at(-1)];
  const limit = (name, value, color, dash) =>
    value != null && line(`${name} (${number(value)})`, span, [value, value], color, dash);
  const inAlarm = (values) => values.filter((_, i) => readings.in_alarm[i]);
  const levels = [...readings.value, ...projected(curves.projected_value), fault.alarm_limit, fault.failure_limit].filter(
    (value) => value != null,
  );
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  const { unit } = report.reading_units.find((row) => row.asset_class === fault.asset_class && row.parameter === fault.parameter);
  const margin = 0.1 * (high - low || 1);
  return chart(
    "Readings, limits and projection",
    ahead.length
      ? "The latest readings. The projection follows the fault's trend, with its 80% range shaded."
      : "The latest readings. There is no trend to project.",
    [
      band("80% range", ahead, projected(curves.projected_lower), projected(curves.projected_upper)),
      { ...points("Reading", dates, readings.value, INK, "circle", 5), mode: "lines+markers", line: { color: GREY, width: 1 } },
      points("In alarm", inAlarm(dates), inAlarm(readings.value), RED, "triangle-up", 11),
      line("Projection", ahead, projected(curves.projected_value), BLUE),
      limit("Alarm", fault.alarm_limit, ORANGE, "dot"),
      limit("Failure", fault.failure_limit, RED, "dash"),
    ],
    {
      xaxis: axis("Date", { type: "date" }),
      yaxis: axis(words(fault.parameter) + (unit ? ` (${unit})` : ""), { range: [low - margin, high + margin] }),
      ...marks([report.as_of, "now"]),
    },
  );
}

function failureChart(fault, curves) {
  if (![...curves.ttfe_probability, ...curves.failure_probability].some((value) => value != null)) return null;
  return chart(
    "Chance of failing if left",
    "The best estimate starts from now, as the part has lasted so far. The dashed curve is a textbook " +
      "formula (Penrose's time-to-failure estimate), for comparison: it ignores how near the limit the readings are.",
    [
      line("Best estimate", curves.point_at, curves.failure_probability, BLUE),
      line("Textbook formula", curves.point_at, curves.ttfe_probability, ORANGE, "dash"),
    ],
    {
      xaxis: axis("Date", { type: "date" }),
      yaxis: axis("Chance of having failed", PERCENT_AXIS),
      ...marks([report.as_of, "now"]),
    },
  );
}
