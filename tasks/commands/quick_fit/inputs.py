"""Lives from the command line, or from a file of lifetimes."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from reliability_core.lives import Lives
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.names import name_key

MOST_GROUPS = 50
_AGE = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(\+?)")


@dataclass(frozen=True, eq=False)
class Batch:
    """Lives that belong in one fit."""

    name: str
    unit: str
    """Empty where none was stated."""
    lives: Lives


def read_batches(arguments: list[str], suspensions: list[str], account: TextIO) -> list[Batch]:
    if not arguments and not suspensions:
        raise UsageError("Give a file or ages at failure, such as: wearout fit 200 500 800 1100 1400")
    if len(arguments) == 1 and not all(map(_AGE.fullmatch, _words(arguments))):
        if suspensions:
            raise UsageError("--suspensions goes with a list of ages. In a file, give them a `failed` column of 0.")
        return _from_file(Path(arguments[0]), account)
    ages = _ages(arguments) + [(age, False) for age, _ in _ages(suspensions)]
    return [Batch("", "", Lives.of([age for age, _ in ages], [failed for _, failed in ages]))]


def refuse_loose_suspensions(command_line: list[str]) -> None:
    """An option takes one word, so a second age after it would silently count as a failure."""
    words = [part for word in command_line for part in word.split("=", 1)]
    for option, first, following in zip(words, words[1:], words[2:], strict=False):
        if option == "--suspensions" and (ages := _words([following])) and _AGE.fullmatch(ages[0]):
            raise UsageError(
                f"It is unclear whether {following} is a suspension. Give the failures first, and join the suspensions"
                f" with commas: --suspensions {first.rstrip(',')},{following.rstrip(',')}"
            )


def _words(arguments: list[str]) -> list[str]:
    return [word for word in re.split(r"[\s,;]+", " ".join(arguments)) if word]


def _ages(arguments: list[str]) -> list[tuple[float, bool]]:
    """Each age, and whether it is a failure: one that ends in + is not."""
    text = " ".join(arguments).strip()
    if (comma := re.search(r"\d+,\d+", text)) and re.search(r"[\s;]|,0\d", text):
        raise UsageError(
            f'"{comma[0]}" could be one age or two. Write ages with a decimal point and no thousands marks.'
        )
    ages = []
    for word in _words(arguments):
        if not (match := _AGE.fullmatch(word)):
            raise UsageError(f'"{word}" is not an age. Give one file, or numbers such as 200 or 620+ (not failed).')
        if not 0 < float(match[1]) < np.inf:
            raise UsageError(f"An age of {word} cannot be fitted. Give ages above zero.")
        ages.append((float(match[1]), not match[2]))
    return ages


def _from_file(path: Path, account: TextIO) -> list[Batch]:
    groups: dict[tuple[Any, ...], tuple[tuple[Any, ...], list[Any]]] = {}
    for *labels, rows in _read_groups(path, account):
        key = tuple(name_key(label) if isinstance(label, str) else label for label in labels)
        groups.setdefault(key, (tuple(labels), []))[1].append(rows)
    if not groups:
        raise WearoutError(f"{path} has no usable lives. Correct the rows named above, or add some.")
    if len(groups) > MOST_GROUPS:
        raise _too_many(path)
    batches = []
    for (asset_class, component, unit, stress), parts in groups.values():
        age, failed, entry_age, age_lower, count = np.concatenate(parts).T
        name = ", ".join(filter(None, [asset_class, component, "" if stress is None else f"stress {stress:g}"]))
        batches.append(Batch(name, unit, Lives.of(age, failed, entry_age=entry_age, age_lower=age_lower, count=count)))
    return batches


def _read_groups(path: Path, account: TextIO) -> list[tuple[Any, ...]]:
    """For each sheet, class, component, unit and stress: those last four, and the rows of the lives."""
    # A list of ages should not wait for these.
    from wearout.tasks.foundations.database import connect
    from wearout.tasks.foundations.settings import Settings
    from wearout.tasks.pipeline.ingest import read_file
    from wearout.tasks.pipeline.ingest.words import one_line
    from wearout.tasks.pipeline.validate import apply_rules

    if not path.is_file():
        raise UsageError(f"{path} is neither a file nor an age. Give one file, or numbers such as 200 or 620+.")
    groups = []
    with connect() as db:
        name = path.name.encode("utf-8", "replace").decode()
        try:
            contents = read_file(db, path, name, Settings())
        except WearoutError as refusal:
            # A site would ask which of the further columns is the class. Here there are no settings to say it in.
            source = {"files": "*", "kind": "lifetimes", "constants": {"asset_class": Path(name).stem}}
            try:
                contents = read_file(db, path, name, Settings.model_validate({"sources": [source]}))
            except WearoutError:
                raise refusal from None
            account.write(f"{name} has no asset_class column, so its lives are taken to be of one class.\n")
        skipped = [f"{name} was not read: {why}." for name, why in contents.skipped]
        skipped += [f"{s.source_file} holds {s.kind}, not lifetimes." for s in contents.sheets if s.kind != "lifetimes"]
        sheets = [sheet for sheet in contents.sheets if sheet.kind == "lifetimes"]
        if not sheets:
            fix = "Give a column of ages, or the headings age and failed. For work orders, start with `wearout init`."
            raise WearoutError(" ".join([*skipped, fix]))
        for sheet in sheets:
            apply_rules(db, sheet)
            faults = db.execute(f"select source_row, message from {sheet.table} where rule is not null order by all")
            skipped += [f"{sheet.source_file}, row {row}: {one_line(message)}" for row, message in faults.fetchall()]
            skipped += [f"{sheet.source_file} looks cut short: {sheet.cut_short}."] if sheet.cut_short else []
            # Hours are only the default where a file names no unit.
            unit = "coalesce(unit, 'hours')" if "unit" in sheet.headings else "coalesce(nullif(unit, 'hours'), '')"
            life = "[age, failed::DOUBLE, coalesce(entry_age, 0), coalesce(age_lower, 'nan'), coalesce(count, 1)]"
            found = db.execute(
                f"select asset_class, component, {unit}, stress, list_sort(list({life})) from {sheet.table}"
                f" where rule is null group by 1, 2, 3, 4 order by 1, 2, 3, 4 limit {10 * MOST_GROUPS}"
            ).fetchall()
            if len(found) == 10 * MOST_GROUPS:
                raise _too_many(path)
            groups += [(one_line(row[0]), row[1] and one_line(row[1]), *row[2:]) for row in found]
    account.writelines(f"{line}\n" for line in skipped)
    return groups


def _too_many(path: Path) -> WearoutError:
    return WearoutError(
        f"{path} holds over {MOST_GROUPS} groups of lives. Use `wearout init` and `wearout run` for it."
    )
