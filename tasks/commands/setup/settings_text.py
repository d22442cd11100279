"""The text of a new site's wearout.toml."""

from collections import Counter
from collections.abc import Iterable, Iterator

from wearout.tasks.commands.setup.profiles import Profile
from wearout.tasks.commands.setup.registers import sort_attributes
from wearout.tasks.commands.setup.sources import Entry
from wearout.tasks.commands.setup.survey import Code, Survey
from wearout.tasks.commands.setup.toml_text import assignment, comment, printable

SAMPLE_TEXTS = 3
MAX_CODES = 300
MAX_TERMS = 20
ROUTINE_SHARE_FOR_A_RULE = 0.25

_OPENING = """\
# Settings for this site, written by `wearout init` from the files in its inbox.
# Check each line marked CONFIRM, then: wearout check SITE, and wearout run SITE.

[site]
# The zone of the times in the exports, such as "Europe/Berlin" or "America/Chicago".
timezone = "UTC"
# The day from which failures were recorded, and the last day of a history that has stopped. Worked out when not set.
# records_start = 2019-01-01
# records_end = 2024-12-31
# Whether 03/04/2025 is 3 April. Needed only for a file whose dates fit both readings.
# day_first = true
"""

_MEANINGS = """\
# What each type code means:
#   failure       something broke
#   replacement   planned work. It renews a part only where the order says so, never for inspection or lubrication
#   overhaul      planned work that renews every component
#   ignore        neither"""

_CLOSING = """\
# One order can be put right, or left out, without touching the export. Without numbers, give asset_id, date and text.
# [[corrections]]
# work_order_id = "51001"
# exclude = true
# note = "Hit by a forklift, which says nothing of wear."

# Booked costs leave out lost production, so advice is better with all-in costs, here or for one class and component.
"""

_WORK_LIST = """\
[work_list]
# Only intervals that an engineer has approved, in the review workbook of a run, make work.
require_approval = true
"""


def settings_text(survey: Survey) -> str:
    """A whole wearout.toml."""
    sections = [
        _OPENING.splitlines(),
        _MEANINGS.splitlines() + work_type_lines("[work_types]", survey.codes.values()) if survey.codes else [],
        _status_lines(survey),
        *_source_sections(survey),
        _routine_rule(survey),
        _vocabulary(survey),
        _CLOSING.splitlines() + _defaults(survey),
        _WORK_LIST.splitlines(),
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines) + "\n"


def _defaults(survey: Survey) -> list[str]:
    registers = [entry for entry in survey.entries if entry.table.kind == "assets"]
    spare = {h: Profile(h, entry.table.samples[h]) for entry in registers for h in entry.unused_headings}
    usable, telling = sort_attributes(list(spare.values()))
    lines = ["[defaults]" if usable else "# [defaults]", "# planned_cost = 300", "# failure_cost = 3000"]
    if usable:
        lines.append(assignment("attributes", usable, "CONFIRM: columns of the register that may explain failures"))
    if telling:
        lines += comment(
            f"Warning: these columns of the register may give the outcome away, and are no attributes: "
            f"{', '.join(telling)}. What is written after a failure seems to predict it, and predicts nothing."
        )
    return lines


def additions_text(survey: Survey) -> str:
    """What existing settings lack, to be merged in by hand."""
    unmapped = [code for code in survey.all_codes if not code.is_known]
    logs = {(entry.pattern, entry.sheet): entry for entry in survey.entries if entry.needs_settings and entry.is_usable}
    sections = [
        work_type_lines("[work_types]", unmapped) if unmapped else [],
        _unknown_statuses(survey),
        *(_source_lines([entry], survey) for entry in logs.values()),
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def work_type_lines(header: str, codes: Iterable[Code]) -> list[str]:
    """Each code with its count, sample texts and proposed meaning."""
    ordered = sorted(codes, key=lambda code: (-code.rows, code.written))
    lines = [header]
    for code in ordered[:MAX_CODES]:
        samples = " | ".join(printable(text, 60) for text, _ in code.texts.most_common(SAMPLE_TEXTS))
        lines.append(f"# {_rows(code.rows)}{' with no code' * (not code.written)}{': ' * bool(samples)}{samples}")
        if code.proposal.is_sure:
            lines.append(assignment(code.written, code.proposal.meaning, f"CONFIRM: {code.proposal.why}"))
        else:
            remark = f"DECIDE: {code.proposal.why}. Its rows are set aside until the first # is taken off"
            lines.append(f"# {assignment(code.written, code.proposal.meaning, remark)}")
    if len(ordered) > MAX_CODES:
        lines += comment(
            f"{len(ordered) - MAX_CODES:,} rarer codes are not listed, and their rows will be set aside. "
            "So many codes suggest that work_type is read from the wrong column."
        )
    return lines


def _rows(count: int) -> str:
    return f"{count:,} row{'s' * (count != 1)}"


def _status_lines(survey: Survey) -> list[str]:
    lines = []
    for meaning in ("done", "open", "cancelled"):
        known = [f"{name} ({status.rows:,})" for name, status in survey.statuses.items() if status.meaning == meaning]
        if known:
            lines += comment(printable(f"Statuses read as {meaning}: {', '.join(known)}", 340))
    return lines + _unknown_statuses(survey)


def _unknown_statuses(survey: Survey) -> list[str]:
    lines = [
        assignment(name, status.proposal.meaning, f"CONFIRM: {_rows(status.rows)}; {status.proposal.why}")
        for name, status in survey.statuses.items()
        if status.meaning is None
    ]
    return (
        ["# Statuses that are not known: done, open or cancelled.", "[statuses]", *lines[:MAX_CODES]] if lines else []
    )


def _source_sections(survey: Survey) -> Iterator[list[str]]:
    alike: dict[tuple[str, str | None], list[Entry]] = {}
    for entry in survey.entries:
        alike.setdefault((entry.pattern, entry.sheet), []).append(entry)
    # A bare name also matches a file of that name in a folder, and the first entry that matches wins.
    for _, entries in sorted(alike.items(), key=lambda item: "/" not in item[0][0]):
        table = entries[0].table
        if table.kind is None:
            names = ", ".join(entry.table.source_file for entry in entries)
            yield comment(f"Not understood: {names}: {table.problem}")
        else:
            yield _source_lines(entries, survey)


def _source_lines(entries: list[Entry], survey: Survey) -> list[str]:
    entry, table = entries[0], entries[0].table
    names = [other.table.source_file for other in entries]
    lines = comment(
        ", ".join(f"{name} ({_rows(survey.rows[name])})" if name in survey.rows else name for name in names)
    )
    lines += ["[[sources]]", assignment("files", entry.pattern)]
    lines += [assignment("sheet", entry.sheet)] if entry.sheet else []
    if entry.is_skipped:
        return [*lines, assignment("skip", True, f"CONFIRM: no column gives {' or '.join(table.missing)}")]
    for name, value in ({"kind": table.kind or ""} | entry.options).items():
        lines.append(assignment(name, value, f"CONFIRM: {entry.remarks[name]}" if name in entry.remarks else ""))
    doubts = {doubt.setting: doubt for other in entries for doubt in survey.undecided.get(other.file.name, [])}
    for setting, doubt in doubts.items():
        lines += comment(f"DECIDE: {doubt} A run is refused until one of these lines is in use:")
        lines += [f"# {assignment(setting, choice)}" for choice in doubt.choices]

    lines.append("[sources.columns]")
    for column, heading in table.columns.items():
        remark = entry.remarks.get(column)
        lines.append(assignment(column, heading, f"CONFIRM: {remark}" if remark else ""))
    lines += [f'# {column} = ""  # DECIDE: required. Give its heading, or a constant below' for column in table.missing]
    if unused := entry.unused_headings:
        lines += comment(f"Not used: {', '.join(unused)}")

    constants = [
        assignment(column, value, _constant_remark(entry, column)) for column, value in table.constants.items()
    ]
    has_class = "asset_class" in table.columns or any(other.table.kind == "assets" for other in survey.entries)
    if table.kind == "work_orders" and not (has_class or entry.classes or "asset_class" in table.constants):
        constants.append(
            '# asset_class = "pump"  # if all its assets are alike; or add a register that gives each a class'
        )
    if constants:
        lines += ["[sources.constants]", *constants]
    if entry.classes:
        lines += [
            "# CONFIRM: the assets of a class share one life model. Give each class its name.",
            "[sources.classes]",
        ]
        lines += [assignment(pattern, name) for pattern, name in entry.classes.items()]
    if flags := survey.flag_codes.get(entry.pattern):
        lines += _MEANINGS.splitlines() * (not survey.codes) + work_type_lines("[sources.work_types]", flags.values())
    return lines


def _constant_remark(entry: Entry, column: str) -> str:
    if column == "work_type" and entry.work_type:
        return f"CONFIRM: there is no type column; {entry.work_type.why}"
    return f"CONFIRM: {entry.remarks.get(column, 'no column gives it')}"


def _routine_rule(survey: Survey) -> list[str]:
    """A code for all unplanned work takes in more routine work than a run dares to leave out unasked."""
    mixed = [
        code
        for code in survey.all_codes[:MAX_CODES]
        if code.proposal.meaning == "failure"
        and code.proposal.is_sure
        and not code.is_known
        and code.kinds["routine"] >= max(ROUTINE_SHARE_FOR_A_RULE * code.kinds.total(), 10)
    ]
    if not mixed:
        return []
    kinds = sum((code.kinds for code in mixed), Counter[str]())
    return [
        *comment(
            f"CONFIRM: {kinds['routine'] / kinds.total():.0%} of the texts under the codes below tell of inspection, "
            "cleaning or service, and of no fault. This rule keeps those from counting as failures."
        ),
        "[[text_rules]]",
        assignment("type_codes", [code.written for code in mixed]),
        assignment("action", "routine"),
        assignment("work_type", "ignore"),
    ]


def _vocabulary(survey: Survey) -> list[str]:
    if not survey.texts_read:
        return []
    share = survey.texts_with_component / survey.texts_read
    lines = comment(
        f"Where no column gives the component, it is read from the text: {share:.0%} of such orders name a known one. "
        'Add your own, each with the other ways it is written, such as "slew ring" = ["slewring", "sr"].'
    )
    lines.append("[vocabulary.components]")
    frequent = sorted(survey.unknown_terms.items(), key=lambda item: (-item[1], item[0]))
    terms = [(term, uses) for term, uses in frequent if uses > 1 and len(term) > 2][:MAX_TERMS]
    if terms:
        lines += comment(
            "These words are frequent in the other texts, and not known. Take the # off any that is a component."
        )
    for term, uses in terms:
        lines.append(f"# {assignment(term, [], f'{_rows(uses)}: {printable(survey.term_examples[term], 60)}')}")
    return lines
