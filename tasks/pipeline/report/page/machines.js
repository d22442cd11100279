// One machine: its figures, timeline, faults, jobs, parts and breakdowns.

function machineDetail(machine) {
  const own = (name) => rowsFor(name, machine, "asset_id");
  const listed = (title, name, options = {}) => {
    const rows = own(name);
    return rows.length > 0 && [el("h4", {}, title), table(name, { rows, total: rows.length, ...options })];
  };
  const about = [machine.description, machine.asset_class !== "unclassified" && `class ${machine.asset_class}`, machine.location];
  const ever = own("asset_periods").find((row) => row.period === "all")?.breakdowns ?? 0;
  return [
    paragraph(null, about.filter(Boolean).join("; ")),
    machine.in_service === false && paragraph("Not in service.", machine.asset_reason),
    machine.worsening && el("p", { class: "warn" }, "● Its breakdowns have risen by more than chance explains."),
    machine.expected_failures != null &&
      paragraph(`Breakdowns to expect within ${report.horizon}: ${number(machine.expected_failures, 2)}.`, machine.drivers),
    machine.expected_failures != null &&
      note(document.getElementById("forecast-record").textContent + (machine.doubtful ? " Most of this one rests on weak life models." : "")),
    listed("Figures", "asset_periods"),
    timeline(machine),
    listed("Open faults", "faults", { link: (row) => addressOf("faults", row) }),
    listed("Jobs", "asset_jobs"),
    listed("Parts with the most to lose", "asset_parts", { link: (row) => addressOf("groups", row) }),
    listed("Breakdowns, the latest first", "breakdowns", { total: ever }),
  ];
}

function timeline(machine) {
  const months = seriesFor("asset_months", machine);
  const xaxis = axis("", { type: "date", hoverformat: "%b %Y", showgrid: false });
  const monthly = (title, caption, column, unit, color) =>
    months[column].some((value) => value > 0) &&
    chart(title, caption, [{ ...bars(title, months.month, months[column], color), xperiod: "M1", width: 25 * 86400000 }], {
      showlegend: false, xaxis, yaxis: axis(unit, { hoverformat: ",.4~r" }),
    });
  const downtime = machine.downtime_source === "elapsed" ? "Elapsed from report to close, since none is booked." : "As booked on its breakdowns.";
  return chartGrid(
    monthly("Breakdowns by month", "Several orders for one stop count once.", "breakdowns", "Breakdowns", ORANGE),
    monthly("Downtime by month", downtime, "downtime_hours", "Hours", BLUE),
    monthly("Cost by month", "As booked on all its work.", "cost", report.currency || "Cost", BLUE),
  );
}
