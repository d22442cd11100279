"""`wearout init`, from the paths given to the lines printed."""

import os
import shlex
from pathlib import Path

from wearout.tasks.commands.setup.copying import copy_to_inbox, exports_in, files_to_copy
from wearout.tasks.commands.setup.settings_text import additions_text, settings_text
from wearout.tasks.commands.setup.survey import Survey, survey_inbox
from wearout.tasks.commands.setup.toml_text import printable
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.settings import Settings, load_settings
from wearout.tasks.foundations.site import SETTINGS_FILE, Site
from wearout.tasks.pipeline.meaning.proposals import Proposal
from wearout.tasks.pipeline.warehouse.inbox import InboxFile, list_inbox

CODES_PRINTED = 25


def start_site(root: Path, given: list[Path]) -> list[str]:
    """Copy exports to the inbox and write the settings, unless there are some. Returns what to tell the user."""
    if root.exists() and not root.is_dir():
        raise UsageError(f"{root} is a file. Name the site's folder first: wearout init SITE FILE...")
    path = root / SETTINGS_FILE
    has_settings = os.path.lexists(path)
    site = Site(root, load_settings(path) if has_settings else Settings())
    copies = files_to_copy(given, root)
    try:
        site.inbox.mkdir(parents=True, exist_ok=True)
        lines = [line for file, name in copies if (line := copy_to_inbox(file, name, site.inbox))]
        survey = survey_inbox(_inbox_files(site), site.settings)
        if not has_settings:
            _write_new(path, settings_text(survey))
    except OSError as error:
        raise WearoutError(
            f"{error.filename or root} cannot be written ({error.strerror}). Check the path and its permissions."
        ) from None
    lines += _file_lines(survey)
    if has_settings:
        additions = additions_text(survey)
        lines += ["", f"{path} exists, and was left as it is."]
        return lines + (
            [f"It does not explain these yet. Check them and merge them in:\n\n{additions}"] * bool(additions)
        )
    lines += [*_code_lines(survey), "", *_next_steps(survey, site, path)]
    if survey.entries and not any(entry.table.kind for entry in survey.entries):
        raise WearoutError("\n".join(lines))
    return lines


def _inbox_files(site: Site) -> list[InboxFile]:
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


def _file_lines(survey: Survey) -> list[str]:
    lines = []
    for entry in survey.entries:
        table, name = entry.table, printable(entry.table.source_file)
        if table.kind is None:
            problem = printable(table.problem, 600)
            lines.append(problem if problem.startswith(name) else f"{name} was not understood: {problem}.")
        elif entry.is_skipped:
            lines.append(f"{name} is skipped, as no column was found for {' or '.join(table.missing)}.")
        elif table.missing:
            lines.append(f"{name} looks like {table.kind}, but no column was found for {' or '.join(table.missing)}.")
        elif table.source_file in survey.rows:
            count = survey.rows[table.source_file]
            every = f", each taken as {entry.work_type.meaning} ({entry.work_type.why})" if entry.work_type else ""
            lines.append(f"{name}: {count:,} row{'s' * (count != 1)} of {table.kind}{every}")
    lines += [printable(doubt, 600) for doubts in survey.undecided.values() for doubt in doubts]
    return lines + [printable(refusal, 600) for refusal in survey.refusals.values()]


def _code_lines(survey: Survey) -> list[str]:
    rows = [
        (printable(code.written, 30) or "(blank)", code.rows, _proposed(code.proposal), code.texts.most_common(1))
        for code in survey.all_codes
    ]
    rows += [
        (f"status {printable(name, 30)}", status.rows, _proposed(status.proposal), [])
        for name, status in survey.statuses.items()
        if status.meaning is None
    ]
    if not rows:
        return []
    width = max(len("type code"), *(len(row[0]) for row in rows[:CODES_PRINTED]))
    lines = ["", f"{'type code':<{width}}  {'rows':>9}  {'proposed':<11}  commonest text"]
    for code, count, meaning, texts in rows[:CODES_PRINTED]:
        lines.append(
            f"{code:<{width}}  {count:>9,}  {meaning:<11}  {printable(texts[0][0], 60) if texts else ''}".rstrip()
        )
    return lines + [f"and {len(rows) - CODES_PRINTED:,} more"] * (len(rows) > CODES_PRINTED)


def _proposed(proposal: Proposal) -> str:
    return proposal.meaning if proposal.is_sure else "DECIDE"


def _next_steps(survey: Survey, site: Site, path: Path) -> list[str]:
    root = shlex.quote(str(site.root)) if os.name == "posix" else f'"{site.root}"'
    if not survey.entries:
        return [
            f"Wrote {path}. Put the exports in {site.inbox}, then see what they need with: wearout init {root}",
        ]
    text = path.read_text(encoding="utf-8")
    confirm = " In it, check the lines marked CONFIRM." * ("CONFIRM:" in text)
    again = f"see whether it is enough with: wearout check {root}"
    if "DECIDE:" in text:
        return [f"Wrote {path}.{confirm} It is not ready: settle the lines marked DECIDE, and {again}"]
    if survey.refusals or not survey.rows.total():
        return [f"Wrote {path}.{confirm} It is not ready: put right what is named above, and {again}"]
    return [f"Wrote {path}.{confirm} Then:", f"  wearout check {root}", f"  wearout run {root}"]
