"""`wearout init`, from the paths given to the lines printed."""

import os
import shlex
from pathlib import Path

from wearout.tasks.commands.setup.copying import copy_to_inbox, exports_in, files_to_copy
from wearout.tasks.commands.setup.entries import Entry
from wearout.tasks.commands.setup.settings_text import additions_text, settings_text
from wearout.tasks.commands.setup.survey import Survey, surveyed
from wearout.tasks.commands.setup.totals import Totals, add_up
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.questions import DECIDE, Question, questions_in, with_best_guesses
from wearout.tasks.foundations.settings import Settings, load_settings, parse_settings
from wearout.tasks.foundations.settings.load import settings_text as saved_text
from wearout.tasks.foundations.site import SETTINGS_FILE, Site
from wearout.tasks.foundations.text import excerpt
from wearout.tasks.pipeline.ingest.recognise import listed
from wearout.tasks.pipeline.warehouse.inbox import InboxFile, list_inbox

CODES_PRINTED = 25
MANY_REPEATS = 0.25
_WAY_FORWARD = (
    'If it holds records, add a [[sources]] entry to wearout.toml with its name as files and kind = "work_orders", '
    "or another kind. `wearout confirm SITE` then asks for its columns."
)


def start_site(root: Path, given: list[Path]) -> list[str]:
    """Copy exports to the inbox and write the settings, unless there are some. Returns what to tell the user."""
    if root.exists() and not root.is_dir():
        raise UsageError(f"{root} is a file. Name the site's folder first: wearout init SITE FILE...")
    path = root / SETTINGS_FILE
    is_new = not os.path.lexists(path)
    site = Site(root, Settings() if is_new else guessed_settings(path))
    copies = files_to_copy(given, root)
    try:
        site.inbox.mkdir(parents=True, exist_ok=True)
        lines = [line for file, name in copies if (line := copy_to_inbox(file, name, site.inbox))]
        with surveyed(inbox_files(site), site.settings, is_new=is_new) as survey:
            if is_new:
                _write_new(path, settings_text(survey))
            totals = add_up(survey, guessed_settings(path))
    except OSError as error:
        raise WearoutError(
            f"{error.filename or root} cannot be written ({error.strerror}). Check the path and its permissions."
        ) from None
    lines += file_lines(survey)
    if not is_new:
        lines += ["", f"{path} exists, and was left as it is."]
        if additions := additions_text(survey):
            lines.append(f"It does not explain these yet. `wearout confirm {_quoted(root)}` adds them:\n\n{additions}")
        return lines
    questions = questions_in(saved_text(path))
    lines += [*_code_lines(survey), *total_lines(survey, totals, questions), "", *_next_steps(survey, site, questions)]
    if survey.entries and not any(entry.kind for entry in survey.entries):
        raise WearoutError("\n".join(lines))
    return lines


def guessed_settings(path: Path) -> Settings:
    """A site's settings, with the best guess for each question that is open."""
    settings = load_settings(path)
    return parse_settings(with_best_guesses(saved_text(path)), str(path)) if path.exists() else settings


def inbox_files(site: Site) -> list[InboxFile]:
    return list_inbox(site) if exports_in(site.inbox) else []


def _write_new(path: Path, text: str) -> None:
    file = path.open("x", encoding="utf-8")
    try:
        with file:
            file.write(text)
    except OSError:
        # Half a file would be taken for the user's own settings next time.
        path.unlink()
        raise


def file_lines(survey: Survey) -> list[str]:
    lines = []
    for entry in survey.entries:
        name, meaning = excerpt(entry.table.source_file), entry.lines.get(("constants", "work_type"))
        if entry.is_skipped:
            why = entry.extra["skip",].why.rpartition("out? It seems so, as ")[2]
            lines += [f"{name} is left out: {excerpt(why)}."] * (entry.draft is not None)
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


def _code_lines(survey: Survey) -> list[str]:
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


def _next_steps(survey: Survey, site: Site, questions: list[Question]) -> list[str]:
    root, wrote = _quoted(site.root), f"Wrote {site.root / SETTINGS_FILE}."
    if not survey.entries:
        return [f"{wrote} Put the exports in {site.inbox}, then see what they need with: wearout confirm {root}"]
    if undecided := [question for question in questions if question.mark == DECIDE]:
        return [
            f"{wrote} It is not ready: the results depend on {counted(len(undecided), 'question')}, marked DECIDE.",
            *(f"  {question.setting}: {excerpt(question.why, 110)}" for question in undecided),
            f"Answer with: wearout confirm {root}",
        ]
    if survey.refusals or not survey.rows.total():
        return [f"{wrote} It is not ready: put right what is named above, then try: wearout check {root}"]
    confirm = [f"  wearout confirm {root}   (goes through the lines marked CONFIRM)"] * bool(questions)
    return [f"{wrote} Then:", *confirm, f"  wearout check {root}", f"  wearout run {root}"]


def _quoted(root: Path) -> str:
    return shlex.quote(str(root)) if os.name == "posix" else f'"{root}"'
