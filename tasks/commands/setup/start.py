"""`wearout init`, from the paths given to the next steps."""

import os
import shlex
from pathlib import Path

from wearout.tasks.commands.setup.copying import copy_to_inbox, exports_in, files_to_copy
from wearout.tasks.commands.setup.settings_text import additions_text, new_settings_text
from wearout.tasks.commands.setup.summary import code_lines, file_lines, total_lines
from wearout.tasks.commands.setup.survey import Survey, surveyed
from wearout.tasks.commands.setup.totals import add_up
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.questions import DECIDE, Question, questions_in, with_best_guesses
from wearout.tasks.foundations.settings import Settings, load_settings, parse_settings
from wearout.tasks.foundations.settings.load import settings_text
from wearout.tasks.foundations.site import SETTINGS_FILE, Site
from wearout.tasks.foundations.text import excerpt
from wearout.tasks.pipeline.warehouse.inbox import InboxFile, list_inbox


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
                _write_new(path, new_settings_text(survey))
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
    questions = questions_in(settings_text(path))
    lines += [*code_lines(survey), *total_lines(survey, totals, questions), "", *_next_steps(survey, site, questions)]
    if survey.entries and not any(entry.kind for entry in survey.entries):
        raise WearoutError("\n".join(lines))
    return lines


def guessed_settings(path: Path) -> Settings:
    """A site's settings, with the best guess for each question that is open."""
    settings = load_settings(path)
    return parse_settings(with_best_guesses(settings_text(path)), str(path)) if path.exists() else settings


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
