"""What `init` and `confirm` print: the files, the codes and the totals, as they were read."""

from wearout.tasks.commands.setup.entries import Entry
from wearout.tasks.commands.setup.survey import Survey
from wearout.tasks.commands.setup.totals import Totals
from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.questions import DECIDE, Question
from wearout.tasks.foundations.text import excerpt
from wearout.tasks.pipeline.ingest.recognise import listed

CODES_PRINTED = 25
MANY_REPEATS = 0.25
_WAY_FORWARD = (
    'If it holds records, add a [[sources]] entry to wearout.toml with its name as files and kind = "work_orders", '
    "or another kind. `wearout confirm SITE` then asks for its columns."
)


def file_lines(survey: Survey) -> list[str]:
    lines = []
    for entry in survey.entries:
        name, meaning = excerpt(entry.table.source_file), entry.lines.get(("constants", "work_type"))
        if entry.is_skipped:
            lines += [f"{name} is left out: {excerpt(entry.why_skipped)}."] * (entry.draft is not None)
        elif entry.draft is None and not entry.table.is_passed_over:
            lost = [other for other in survey.entries if other.file is entry.file and not other.draft]
            lines += [_not_understood(entry, len(lost) - 1)] * (
                entry is next(e for e in lost if not e.table.is_passed_over)
            )
        elif entry.missing:
            lines.append(f"{name} looks like {entry.kind}, but no column was found for {' or '.join(entry.missing)}.")
        elif entry in survey.rows:
            every = f", each taken as {meaning.value}" if meaning else ""
            lines.append(f"{name}: {counted(survey.rows[entry], 'row')} of {entry.kind}{every}")
    return lines


def _not_understood(entry: Entry, other_sheets: int) -> str:
    name, problem = excerpt(entry.table.source_file), excerpt(entry.table.problem, 600)
    if entry.table.table is None:
        return problem if problem.startswith(name) else f"{name} was not understood: {problem}."
    others = f" Nor were {counted(other_sheets, 'other sheet')}." * bool(other_sheets)
    headings = excerpt(listed(entry.table.table.headings), 500)
    return f"{name} was not understood: its columns ({headings}) fit no kind of input.{others} {_WAY_FORWARD}"


def code_lines(survey: Survey) -> list[str]:
    rows = [
        (excerpt(code.written, 30) or "(blank)", code.rows, code.proposal, code.texts.most_common(1))
        for code in survey.all_codes
    ]
    rows += [
        (f"status {excerpt(name, 30)}", survey.statuses[name].rows, proposal, [])
        for name, proposal in survey.status_proposals.items()
        if name in survey.statuses
    ]
    if not rows:
        return []
    width = max(len("type code"), *(len(row[0]) for row in rows[:CODES_PRINTED]))
    lines = ["", f"{'type code':<{width}}  {'rows':>9}  {'proposed':<11}  commonest text"]
    for code, count, proposal, texts in rows[:CODES_PRINTED]:
        meaning, text = proposal.meaning + "?" * (not proposal.is_sure), excerpt(texts[0][0], 60) if texts else ""
        lines.append(f"{code:<{width}}  {count:>9,}  {meaning:<11}  {text}".rstrip())
    return lines + [f"and {len(rows) - CODES_PRINTED:,} more"] * (len(rows) > CODES_PRINTED)


def total_lines(survey: Survey, totals: Totals, questions: list[Question]) -> list[str]:
    """The totals, then what is amiss with the export as a whole."""
    is_guess = any(question.mark == DECIDE for question in questions)
    title = f"As read{', if the best guesses are right' * is_guess}. Do you recognise these?"
    lines = ["", title, *(f"  {line}" for line in totals.lines())] if totals.lines() else []
    if survey.is_backlog:
        lines.append("Warning: no order is closed, so this is a backlog and no history. Export the closed orders too.")
    elif totals.orders and not totals.failures:
        lines.append("Warning: no order is a failure. Export the corrective orders too, or map their type code.")
    if totals.repeats > MANY_REPEATS * totals.orders:
        lines.append(
            "Warning: many rows are alike in all that is read. If they are separate, export a time or a number."
        )
    return lines + [excerpt(refusal, 900) for refusal in survey.refusals.values()]
