"""First contact with real exports: is each read rightly, asked about, misread, or does it crash?

    python -m benchmarks.real_exports FOLDER [--run]

Each folder in FOLDER holds one plant's exports. real_exports.toml, or FOLDER/expected.toml if there is one, has a table
for each: its `source`, and what a careful reader finds. That is `machines`, `failures`, `downtime_hours`, `cost`,
`readings` or `retired`, each a number or `[low, high]`.
0 stands for none, and `refused = true` for a file that holds no records. With `--run`, each site is run too.
"""

import sys
import tomllib
import traceback
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from wearout.tasks.commands.setup import start_site
from wearout.tasks.commands.setup.start import guessed_settings, inbox_files
from wearout.tasks.commands.setup.survey import surveyed
from wearout.tasks.commands.setup.totals import add_up
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.questions import DECIDE, open_questions, with_best_guesses
from wearout.tasks.foundations.site import SETTINGS_FILE, Site
from wearout.tasks.pipeline.service.run import run_directly

TOLERANCE = 0.03


def _figures(site: Site) -> dict[str, float] | None:
    """As read with every best guess. None if a run would refuse it."""
    settings = guessed_settings(site.root / SETTINGS_FILE)
    with surveyed(inbox_files(site), settings, is_new=False) as survey:
        totals = add_up(survey, settings)
    readings, machines = totals.others.get("inspections") or totals.others.get("meters") or (0, 0)
    figures = {
        "machines": totals.machines or machines,
        "failures": totals.failures,
        "downtime_hours": totals.downtime_hours or 0,
        "cost": totals.cost or 0,
        "readings": readings,
        "retired": totals.others.get("assets", (0, 0))[1],
    }
    return None if survey.refusals or not survey.read else figures


def _misses(figures: dict[str, float] | None, expected: dict[str, Any]) -> list[str]:
    if expected.get("refused") or figures is None:
        return [] if bool(expected.get("refused")) == (figures is None) else ["read" if figures else "refused"]
    ranges = {
        name: wanted if isinstance(wanted, list) else [wanted * (1 - TOLERANCE), wanted * (1 + TOLERANCE)]
        for name, wanted in expected.items()
    }
    return [
        f"{name} {figures[name]:,.0f}, not {expected[name]}"
        for name, (low, high) in ranges.items()
        if not low <= figures[name] <= high
    ]


def _judge(exports: Path, expected: dict[str, Any], root: Path, *, run: bool) -> tuple[str, int, list[str]]:
    """The outcome, the number of questions, and what the best guesses get wrong."""
    try:
        start_site(root, [exports])
    except WearoutError:
        return "right" if expected.get("refused") else "refused", 0, []
    questions = sum(question.mark == DECIDE for question in open_questions(Site.open(root)))
    figures = _figures(Site.open(root))
    misses = _misses(figures, expected)
    if run and figures:
        path = root / SETTINGS_FILE
        path.write_text(with_best_guesses(path.read_text(encoding="utf-8")), encoding="utf-8")
        try:
            run_directly(Site.open(root))
        except WearoutError as refusal:
            misses.append(f"the run was refused: {refusal}")
    return (
        "asked" if questions else "refused" if misses == ["refused"] else "wrong" if misses else "right",
        questions,
        misses,
    )


def main(folder: Path, *, run: bool = False) -> None:
    outcomes = Counter[str]()
    most = 0
    facts = own if (own := folder / "expected.toml").exists() else Path(__file__).with_suffix(".toml")
    for name, expected in tomllib.loads(facts.read_text(encoding="utf-8")).items():
        source = expected.pop("source", "")
        if not (folder / name).is_dir():
            print(f"{name:<20} is not in {folder}  {source}")
            continue
        with TemporaryDirectory() as scratch:
            try:
                outcome, questions, misses = _judge(folder / name, expected, Path(scratch) / "site", run=run)
            except Exception:
                outcome, questions, misses = "crashed", 0, [traceback.format_exc(limit=-1)]
        outcomes[outcome] += 1
        most = max(most, questions)
        print(f"{name:<20} {outcome} {questions or ''}  {'; '.join(misses)}".rstrip(), flush=True)
    counts = ", ".join(f"{outcomes[each]} {each}" for each in ("right", "asked", "refused", "wrong", "crashed"))
    print(f"{counts}. Questions on one export: {most} at most.")
    if outcomes["wrong"] or outcomes["crashed"]:
        sys.exit(1)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), run="--run" in sys.argv)
