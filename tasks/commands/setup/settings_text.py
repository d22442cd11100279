"""The text of a new site's wearout.toml."""

from collections import Counter
from collections.abc import Iterable
from datetime import date

from wearout.tasks.commands.setup.registers import sort_attributes
from wearout.tasks.commands.setup.source_text import source_sections
from wearout.tasks.commands.setup.survey import Code, Survey
from wearout.tasks.commands.setup.toml_text import assignment, comment, proposed, string
from wearout.tasks.foundations.figures import counted, percent
from wearout.tasks.foundations.kinds import STATUSES
from wearout.tasks.foundations.text import excerpt
from wearout.tasks.pipeline.ingest.verdicts import GRADES
from wearout.tasks.pipeline.meaning.statuses import Statuses

SAMPLE_TEXTS = 3
MAX_CODES = 300
MAX_TERMS = 20
ROUTINE_SHARE_FOR_A_RULE = 0.25
CODES_ASKED_SINGLY = 2
"""More doubtful codes than this are one question."""
MAY_HAVE_STOPPED_DAYS, HAS_STOPPED_DAYS = 90, 730

_OPENING = """\
# Settings for this site, written by `wearout init` from the files in its inbox.
# `wearout confirm SITE` goes through the lines marked DECIDE, which a run waits for, and CONFIRM, which are in effect.
# To answer one here instead, correct it and take off any # before it.

[site]
wait_for_answers = true
# The zone of the times in the exports, such as "Europe/Berlin" or "America/Chicago".
timezone = "UTC"
# Whether 03/04/2025 is 3 April. Needed only for a file whose dates fit both readings.
# day_first = true
# The day from which failures were recorded, and the last day of a history that has stopped. Worked out when not set.
# records_start = 2019-01-01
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
# A night that would change more than this share of the work list is held back, in case an export is wrong.
hold_above_share = 0.5
"""


def new_settings_text(survey: Survey) -> str:
    """A whole wearout.toml."""
    sections = [
        [*_OPENING.splitlines(), _records_end(survey)],
        _MEANINGS.splitlines() + _site_codes(survey.codes.values()) if survey.codes else [],
        _known_statuses(survey) + _status_lines(survey),
        *(lines + _flag_lines(survey, pattern) for pattern, lines in source_sections(survey)),
        _codes_asked_together(survey.codes.values()),
        *map(_verdict_limits, sorted(survey.graded)),
        _routine_rule(survey),
        _vocabulary(survey),
        _CLOSING.splitlines() + _defaults(survey),
        _WORK_LIST.splitlines(),
    ]
    return _joined(sections) + "\n"


def additions_text(survey: Survey) -> str:
    """What existing settings lack, to be merged in by hand."""
    unmapped = [code for code in survey.all_codes if not code.is_known]
    codes = work_type_lines("[work_types]", unmapped) if unmapped else []
    return _joined([codes, _status_lines(survey), [added_sources(survey)] * bool(added_sources(survey))])


def added_sources(survey: Survey) -> str:
    """The `[[sources]]` entries that existing settings lack, which can go at their end."""
    return _joined(lines for _, lines in source_sections(survey) if "[[sources]]" in lines)


def _joined(sections: Iterable[list[str]]) -> str:
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def _records_end(survey: Survey) -> str:
    """Months without a record may only mean that the next export is still to come."""
    silence = (date.today() - survey.last_day).days if survey.last_day else 0
    if silence < MAY_HAVE_STOPPED_DAYS:
        return "# records_end = 2024-12-31"
    why = "the records stop here, so results are as of this day. Take this line out when newer exports come"
    return "# " * (silence < HAS_STOPPED_DAYS) + proposed("records_end", survey.last_day, why, is_sure=True)


def _defaults(survey: Survey) -> list[str]:
    registers = [entry for entry in survey.entries if entry.kind == "assets" and entry.is_usable]
    usable, telling = sort_attributes({heading.text: heading for e in registers for heading in e.unused}.values())
    lines = ["[defaults]" if usable else "# [defaults]", "# planned_cost = 300", "# failure_cost = 3000"]
    if usable:
        lines.append(proposed("attributes", usable, "columns of the register that may explain failures", is_sure=True))
    if telling:
        lines += comment(
            f"Warning: these columns of the register may give the outcome away, and are no attributes: "
            f"{', '.join(telling)}. What is written after a failure seems to predict it, and predicts nothing."
        )
    return lines


def _doubtful(codes: Iterable[Code]) -> list[Code]:
    """The codes that are asked about together."""
    doubtful = sorted((code for code in codes if not code.proposal.is_sure), key=lambda code: -code.rows)
    return doubtful[:MAX_CODES] if len(doubtful) > CODES_ASKED_SINGLY else []


def _site_codes(codes: Iterable[Code]) -> list[str]:
    together = {code.written for code in _doubtful(codes)}
    return work_type_lines("[work_types]", [code for code in codes if code.written not in together])


def _codes_asked_together(codes: Iterable[Code]) -> list[str]:
    if not (doubtful := _doubtful(codes)):
        return []
    guesses = {code.written: code.proposal.meaning for code in doubtful}
    return [
        *(f"# {excerpt(code.written, 40)}, {_samples(code)}" for code in doubtful),
        "[[sources]]",
        assignment("files", "*"),
        proposed("work_types", guesses, "Which of these codes are failures?", is_sure=False),
    ]


def _flag_lines(survey: Survey, pattern: str) -> list[str]:
    flags = survey.flag_codes.get(pattern)
    return (
        _MEANINGS.splitlines() * (not survey.codes) + work_type_lines("[sources.work_types]", flags.values())
        if flags
        else []
    )


def work_type_lines(header: str, codes: Iterable[Code]) -> list[str]:
    """Each code with its count, sample texts and proposed meaning."""
    ordered = sorted(codes, key=lambda code: (-code.rows, code.written))
    lines = [header]
    for code in ordered[:MAX_CODES]:
        meaning, why, is_sure, _ = code.proposal
        why = why if is_sure else f"Is this code a failure? {why[0].upper()}{why[1:]}"
        lines += [f"# {_samples(code)}", proposed(code.written, meaning, why, is_sure=is_sure)]
    if len(ordered) > MAX_CODES:
        lines += comment(
            f"{len(ordered) - MAX_CODES:,} rarer codes are not listed, and their rows will be set aside. "
            "So many codes suggest that work_type is read from the wrong column."
        )
    return lines


def _samples(code: Code) -> str:
    texts = " | ".join(excerpt(text, 60) for text, _ in code.texts.most_common(SAMPLE_TEXTS))
    return f"{counted(code.rows, 'row')}{' with no code' * (not code.written)}{': ' * bool(texts)}{texts}"


def _known_statuses(survey: Survey) -> list[str]:
    lines, statuses = [], Statuses({})
    counts = {name: count for name, count in survey.statuses.items() if name not in survey.status_proposals}
    for meaning in STATUSES:
        if known := [f"{name} ({count.rows:,})" for name, count in counts.items() if statuses.meaning(name) == meaning]:
            lines += comment(excerpt(f"Statuses read as {meaning}: {', '.join(known)}", 340))
    return lines


def _status_lines(survey: Survey) -> list[str]:
    lines = [
        proposed(name, meaning, why, is_sure=is_sure)
        for name, (meaning, why, is_sure, _) in survey.status_proposals.items()
    ]
    return ["# What each status means: done, open or cancelled.", "[statuses]", *lines[:MAX_CODES]] if lines else []


def _verdict_limits(parameter: str) -> list[str]:
    return [
        "# CONFIRM: a verdict of caution (1) opens a fault, and a critical one (2) is to be mended now.",
        f"[parameters.{string(parameter)}]",
        assignment("alarm", GRADES["caution"]),
        assignment("failure", GRADES["critical"]),
    ]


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
            f"CONFIRM: {percent(kinds['routine'] / kinds.total())} of the texts under the codes below tell of "
            "inspection, cleaning or service, and of no fault. This rule keeps those from counting as failures."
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
        f"Where no column gives the component, it is read from the text: {percent(share)} of such orders name a "
        "known one. "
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
        example = f"{counted(uses, 'row')}: {excerpt(survey.term_examples[term], 60)}"
        lines.append(f"# {assignment(term, [], example)}")
    return lines
