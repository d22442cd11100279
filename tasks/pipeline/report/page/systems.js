// One system: its block diagram, and its equations beside its simulation.

const MAX_BLOCKS = 80;
const MAX_DEPTH = 4;

function systemDetail(system) {
  const own = (name) => rowsFor(name, system, "system_id");
  return [
    facts(
      ["Chance of an outage", percent(system.outage_probability), `within ${amount(system.mission_hours, "calendar hours", 5)}`],
      ["Expected downtime", amount(system.expected_downtime_hours, "hours"),
        system.downtime_hours_p95 != null && `95% of missions: up to ${amount(system.downtime_hours_p95, "hours")}`],
      ["Lost production", money(system.expected_lost_production)],
      ["Expected repairs", number(system.expected_repairs, 2)],
      ["System MTBF", amount(system.mtbf_hours, "hours")],
      ["Repair crews", membersOf(system).length ? String(system.crews ?? "unlimited") : null],
    ),
    system.doubt && el("p", { class: "warn" }, `● ${system.doubt}`),
    paragraph(null, system.reason),
    chartGrid(blockDiagram(system), reliabilityChart(system)),
    comparison(system),
    folded("What brings it down", "system_components", own("system_components")),
    folded("Idle spare against alternating duty", "duty_options", own("duty_options")),
    folded("How often to test the spare", "spare_tests", own("spare_tests")),
  ];
}

function structureInWords(system, members) {
  if (system.structure === "series") return "Series: every member is needed";
  const needed = `${system.required ?? "?"} of ${members} needed`;
  return { parallel: `Parallel: ${needed}`, standby: `Standby: ${needed}, the rest wait`,
    alternating: `Alternating duty: ${needed}` }[system.structure] ?? "Structure not known";
}

function membersOf(system) {
  const members = seriesFor("system_members", system);
  const columns = ["member", "member_kind", "role", "member_reliability"];
  return members.member.map((_, i) => Object.fromEntries(columns.map((column) => [column, members[column][i]])));
}

function blockDiagram(system) {
  let room = MAX_BLOCKS;

  function block(member, depth) {
    const inner = member.member_kind === "system" && rowsOf("systems").find((row) => row.system_id === member.member);
    const role = member.role === "spare" ? " (spare)" : "";
    if (inner && depth < MAX_DEPTH && room > 0) {
      const name = el("small", {}, el("a", { href: addressOf("systems", inner) }, member.member), role);
      return el("div", { class: "subsystem" }, name, arrangement(inner, depth + 1));
    }
    const faulty = !inner && rowsOf("faults").some((fault) => fault.asset_id === member.member);
    return el(
      "div",
      { class: faulty ? "block faulty" : "block" },
      inner ? el("a", { href: addressOf("systems", inner) }, member.member) : member.member,
      role,
      faulty && el("small", { class: "bad" }, "▲ open fault"),
      member.member_reliability != null && el("small", {}, `survives: ${percent(member.member_reliability)}`),
    );
  }

  function arrangement(parent, depth) {
    const members = membersOf(parent);
    const shown = members.slice(0, Math.max(room, 2));
    room -= shown.length;
    const blocks = shown.map((member) => block(member, depth));
    if (shown.length < members.length) blocks.push(el("div", { class: "block" }, `and ${members.length - shown.length} more`));
    if (parent.structure === "series") {
      return el("div", { class: "series" }, blocks.map((item) => el("div", { class: "wired" }, item)));
    }
    const branches = blocks.map((item, i) =>
      el("div", { class: shown[i]?.role === "spare" ? "branch spare" : "branch" }, el("span", { class: "rail" }), item),
    );
    const rule = depth > 0 && parent.required > 1 && el("div", { class: "block" }, `${parent.required} of ${members.length}`);
    return el("div", { class: "wired" }, el("div", {}, branches), rule);
  }

  const members = membersOf(system).length;
  if (!members) return null;
  return el(
    "figure",
    {},
    el("h4", {}, "Block diagram"),
    el("div", { class: "diagram scroll", tabindex: 0, role: "group", "aria-label": "Block diagram" }, arrangement(system, 0)),
    el("figcaption", {}, `${structureInWords(system, members)}. “Survives” is a member's own chance of lasting the mission with no repair.`),
  );
}

function reliabilityChart(system) {
  const curves = seriesFor("system_curves", system);
  if (!curves.hours.length) return null;
  return chart(
    "Chance of no outage so far",
    "From today's ages. Without repairs, equation and simulation should agree to within the sampling range.",
    [
      band("95% sampling range", curves.hours, curves.simulated_reliability_lower, curves.simulated_reliability_upper, GREY_BAND),
      line("No repairs: equation", curves.hours, curves.reliability, BLUE),
      points("No repairs: simulated", curves.hours, curves.simulated_reliability, INK, "circle-open", 6),
      line("With repairs: simulated", curves.hours, curves.reliability_with_repair, GREEN, "dash"),
    ],
    { xaxis: axis("Hours from now", { tickformat: ",~r", range: [0, curves.hours.at(-1)] }), yaxis: axis("Reliability", PERCENT_AXIS) },
  );
}

function comparison(system) {
  const fine = (share) => (share == null ? MISSING : share < 5e-5 ? "<0.01%" : uptime(share));
  const exact = (name) => (system[`${name}_method`] === "equation" ? fine(system[name]) : "no exact form");
  const simulated = (name) => [fine(system[name]), range(system[`${name}_lower`], system[`${name}_upper`], fine) ?? MISSING];
  const longRun = system.availability_method === "simulation" ? simulated("availability") : [MISSING, MISSING];
  const rows = [
    ["Reliability over the mission, no repairs", exact("reliability"), ...simulated("simulated_reliability")],
    ["Reliability over the mission, with repairs", MISSING, ...simulated("reliability_with_repair")],
    ["Availability in the long run", exact("availability"), ...longRun],
    ["Availability over the mission, from today's ages and faults", MISSING, ...simulated("simulated_availability")],
  ];
  if (system.reliability == null && system.availability == null) return null;
  const headings = ["Equation", "Simulation", "95% sampling range"].map((text) => el("th", { scope: "col", class: "numeric" }, text));
  const row = ([label, ...cells]) =>
    el("tr", {}, el("th", { scope: "row" }, label), cells.map((text) => el("td", { class: "numeric" }, text)));
  return [
    el("h4", {}, "Equation beside simulation"),
    el(
      "div",
      { class: "comparison scroll", tabindex: 0, role: "region", "aria-label": "Equation beside simulation" },
      el("table", {}, el("thead", {}, el("tr", {}, el("th", { scope: "col" }, "Figure"), headings)), el("tbody", {}, rows.map(row))),
    ),
  ];
}
