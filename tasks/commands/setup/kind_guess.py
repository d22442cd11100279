"""Guessing a table's kind from its values, where its headings leave a doubt."""

from wearout.tasks.commands.setup.draft import Draft
from wearout.tasks.commands.setup.log_columns import guess_log
from wearout.tasks.commands.setup.profiles import Profile
from wearout.tasks.pipeline.ingest import Description
from wearout.tasks.pipeline.ingest.hints import suggested_by
from wearout.tasks.pipeline.meaning.reading import Reader

_NO_READING = frozenset({"cost", "downtime", "duration", "number", "order", "organisation", "priority", "effort"})


def guess_table(table: Description, reader: Reader) -> Draft | None:
    """A whole mapping. None where the headings need no help, or the values are like no kind."""
    is_settled = table.kind is not None and table.kind != "work_orders" and not table.missing
    if not table.samples or (is_settled and (table.is_marked or table.kind not in ("inspections", "assets"))):
        return None
    if table.is_marked and table.kind not in ("work_orders", "inspections", "meters"):
        return None
    log = Draft(table, "work_orders")
    guess_log(log, reader)
    asset, has_date = log.first("asset_id"), bool(log.choices("reported_at"))
    told = [profile for column in ("description", "work_type", "component") if (profile := log.first(column))]
    tells_of_work = any(profile.filled >= 0.5 for profile in told) or bool(log.choices("downtime_hours"))
    if table.kind == "work_orders" and (table.is_marked or tells_of_work):
        return log
    if is_settled:
        is_log = asset and asset.variety < 0.8 and has_date and tells_of_work and _speaks_of_failures(table, log)
        return _because(log, "the same assets come up on many dates, with faults") if is_log else None
    if table.kind == "assets" and asset and asset.variety >= 0.8:
        return None
    if asset and has_date:
        is_log = tells_of_work and table.kind not in ("inspections", "meters")
        readings = None if is_log else _readings(table)
        return readings or (None if table.is_marked else _because(log, "each row has an asset and a date"))
    if has_date and tells_of_work and _speaks_of_failures(table, log):
        return _because(log, "each row has a date, and tells of a fault")
    return log if table.kind == "work_orders" else _register(table)


def _because(draft: Draft, why: str) -> Draft:
    draft.remarks["kind"] = why
    return draft


def _speaks_of_failures(table: Description, log: Draft) -> bool:
    named = any("failure" in suggested_by(text) for text in [table.source_file, *table.headings])
    return named or bool(log.choices("work_type") or log.choices("downtime_hours"))


def _readings(table: Description) -> Draft | None:
    """A meter, if one column of numbers only rises within each asset; else a sheet of inspections."""
    for kind, dated in (("meters", "read_at"), ("inspections", "inspected_at")):
        draft = Draft(table, "meters" if kind == "meters" else "inspections")
        draft.guess_date(dated)
        draft.guess_asset()
        asset = draft.first("asset_id")
        numbers = [p for p in draft.spare("number") if not p.is_tag or "meter" in p.hints]
        numbers = [profile for profile in numbers if profile.hints.isdisjoint(_NO_READING)]
        if asset is None or not draft.choices(dated):
            return None
        if kind == "meters":
            if len(numbers) == 1 and "reading" not in draft.columns and _is_counter(numbers[0], asset):
                draft.guess("reading", numbers[0].heading, "it only rises within each asset")
            if "reading" in draft.columns and ("reading" in draft.remarks or not numbers):
                return _because(draft, "each row has an asset, a date and a count")
            continue
        draft.hinted("component", "component", "words")
        draft.hinted("position", "point", "words")
        draft.hinted("parameter", "parameter", "words")
        if draft.choices("parameter") and len(numbers) == 1 and "value" not in draft.columns:
            draft.guess("value", numbers[0].heading, "it is the only column of numbers")
        elif numbers and not draft.choices("parameter"):
            draft.options["parameters"] = [profile.heading for profile in numbers]
            draft.remarks["parameters"] = "each is a column of numbers"
        if "parameters" in draft.options or {"parameter", "value"} <= draft.columns.keys():
            return _because(draft, "each row has an asset, a date and numbers, and tells of no work")
    return None


def _is_counter(column: Profile, asset: Profile) -> bool:
    """A worsening reading rises too, but not by whole units into the hundreds."""
    last: dict[str, float] = {}
    rises = []
    for name, number in zip(asset.cells, column.numbers, strict=True):
        if number is not None:
            rises += [number >= last[name]] if name in last else []
            last[name] = number
    return len(rises) >= 3 and sum(rises) >= 0.95 * len(rises) and max(last.values()) >= 500


def _register(table: Description) -> Draft | None:
    draft = Draft(table, "assets")
    draft.guess_asset()
    asset = draft.first("asset_id")
    if asset is None or asset.variety < 1 or "asset" not in asset.hints or len(asset.counts) < 3:
        return None
    draft.hinted("asset_class", "type", "words")
    draft.hinted("installed_at", "installed", "date")
    draft.hinted("description", "name", "words", unless=frozenset({"person", "organisation"}))
    return _because(draft, "it lists each asset once")
