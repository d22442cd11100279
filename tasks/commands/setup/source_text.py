"""The `[[sources]]` entries of wearout.toml. Sheets that are alike share one, so that a question is asked once."""

import glob
from collections.abc import Iterator

from wearout.tasks.commands.setup.entries import Entry, Key, Line
from wearout.tasks.commands.setup.sheets import are_alike
from wearout.tasks.commands.setup.survey import Survey
from wearout.tasks.commands.setup.toml_text import assignment, comment, proposed
from wearout.tasks.foundations.figures import counted
from wearout.tasks.pipeline.ingest.scorer.draft import Sureness

OTHER_CHOICE = {"day_first": False, "year_first": False, "swapped_dates": False, "decimal_mark": ","}
"""For each setting that says how to read what is ambiguous, the value that is not proposed."""


def source_sections(survey: Survey) -> Iterator[tuple[str, list[str]]]:
    """Each entry's lines, with the pattern of its files if it is the last that reads them."""
    by_pattern: dict[str, list[Entry]] = {}
    for entry in survey.entries:
        by_pattern.setdefault(entry.pattern, []).append(entry)
    # A bare name also matches a file of that name in a folder, and the first entry that matches wins.
    for pattern, entries in sorted(by_pattern.items(), key=lambda item: "/" not in item[0]):
        written = [entry for entry in entries if entry.lines]
        if lost := [entry for entry in entries if entry.draft is None and not entry.lines and not entry.is_settled]:
            names = ", ".join(entry.table.source_file for entry in lost)
            yield "", comment(f"Not understood: {names}. To read it, add a [[sources]] entry with its kind.")
        for group in _grouped([entry for entry in written if entry.is_skipped]):
            # Of files that share a pattern, only one may repeat the others.
            is_whole_file = group[0].sheet is None
            for part in ([entry] for entry in group) if is_whole_file else [group]:
                files = glob.escape(part[0].file.name) if is_whole_file else pattern
                yield "", _section(files, part, part[0].lines, survey, is_for_all=is_whole_file)
        families = _families([entry for entry in written if not entry.is_skipped])
        for family in families:
            shared = _shared_lines(family)
            for group in _grouped(family):
                if own := {key: line for key, line in group[0].lines.items() if key not in shared}:
                    yield "", _section(pattern, group, own, survey, is_for_all=False)
            is_for_all = len(families) == 1 and len(written) == len(entries)
            yield pattern * (family is families[-1]), _section(pattern, family, shared, survey, is_for_all=is_for_all)


def _grouped(entries: list[Entry]) -> list[list[Entry]]:
    """Those whose lines have the same values."""
    groups: dict[str, list[Entry]] = {}
    for entry in entries:
        said = entry.lines if entry.is_skipped else {key: line.value for key, line in entry.lines.items()}
        groups.setdefault(repr(said), []).append(entry)
    return list(groups.values())


def _families(entries: list[Entry]) -> list[list[Entry]]:
    families: list[list[Entry]] = []
    for entry in entries:
        is_whole_file = entry.sheet is None
        alike = (f for f in families if are_alike(entry, f[0]) or (is_whole_file and f[0].sheet is None))
        if family := next(alike, None):
            family.append(entry)
        else:
            families.append([entry])
    return families


def _shared_lines(family: list[Entry]) -> dict[Key, Line]:
    """The lines on whose value all agree, each as doubtful as any finds it."""
    every = [entry.lines for entry in family]
    if family[0].sheet is None:  # Files cannot be told apart within their pattern.
        return {key: line for lines in reversed(every) for key, line in lines.items()}
    agreed = [key for key, line in every[0].items() if all(key in ls and ls[key].value == line.value for ls in every)]
    return {key: min((lines[key] for lines in every), key=lambda line: line.sureness) for key in agreed}


def _section(
    files: str, entries: list[Entry], lines: dict[Key, Line], survey: Survey, *, is_for_all: bool
) -> list[str]:
    sheets = list(dict.fromkeys(glob.escape(entry.sheet) for entry in entries if entry.sheet))
    if not sheets and not is_for_all and len(entries) == 1:
        files = glob.escape(entries[0].file.name)
    names = [e.table.source_file + f" ({counted(survey.rows[e], 'row')})" * (e in survey.rows) for e in entries]
    text = [*comment(", ".join(names)), "[[sources]]", assignment("files", files)]
    if sheets and not is_for_all:
        text.append(assignment("sheet", sheets[0] if len(sheets) == 1 else sheets))
    if ("kind",) in lines and entries[0].kind in ("work_orders", "assets"):
        text.append("# complete = true  # if each export is the whole list, so that a record that one lacks is gone")
    for table in ("", "columns", "constants", "findings", "classes"):
        own = {key[-1]: line for key, line in lines.items() if "".join(key[:-1]) == table}
        if own and table == "classes":
            text.append("# CONFIRM: the assets of a class share one life model. Give each class its name.")
        text += [f"[sources.{table}]"] * bool(own and table)
        for name, line in own.items():
            text += _written(name, line)
        if table == "columns" and ("kind",) in lines and (unused := [h.text for h in entries[0].unused if h.keys]):
            is_wide = entries[0].kind == "inspections" and not entries[0].first("parameter")
            text += [] if is_wide else comment(f"Not used: {', '.join(unused)}")
    return text


def _written(name: str, line: Line) -> list[str]:
    if line.sureness == Sureness.SURE or not line.why:
        return [assignment(name, line.value)]
    other = [f"# {assignment(name, OTHER_CHOICE[name])}"] if name in OTHER_CHOICE else []
    return [proposed(name, line.value, line.why, is_sure=line.sureness == Sureness.LIKELY), *other]
