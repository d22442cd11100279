"""A table's mapping while it is being guessed."""

from wearout.tasks.commands.setup.profiles import MOST, Profile
from wearout.tasks.foundations.kinds import Kind
from wearout.tasks.pipeline.ingest import Description

_NOT_ASSETS = {"person", "status", "priority", "cost", "type", "date", "failure", "order", "component", "duration"}


class Draft:
    """Starts from what the headings give for one kind. Each guess is kept with its evidence."""

    def __init__(self, table: Description, kind: Kind) -> None:
        self.kind = kind
        self.profiles = {heading: Profile(heading, cells) for heading, cells in table.samples.items()}
        self.columns = dict(table.columns if kind == table.kind else table.columns_as.get(kind, {}))
        self.remarks: dict[str, str] = {}
        self.options: dict[str, str | list[str]] = {}
        """Other keys of the `[[sources]]` entry."""

    def choices(self, column: str) -> list[str]:
        given = self.columns.get(column, [])
        return [text for text in ([given] if isinstance(given, str) else given) if text]

    def parts(self, text: str) -> list[Profile]:
        return [
            self.profiles[h] for h in ([text] if text in self.profiles else text.split(" + ")) if h in self.profiles
        ]

    def first(self, column: str) -> Profile | None:
        return next((part for text in self.choices(column) for part in self.parts(text)), None)

    def spare(self, *sorts: str) -> list[Profile]:
        """The columns of these sorts that supply nothing yet."""
        used = {part for column in self.columns for text in self.choices(column) for part in self.parts(text)}
        return [profile for profile in self.profiles.values() if profile not in used and profile.sort in sorts]

    def guess(self, column: str, heading: str | list[str], why: str) -> None:
        self.columns[column], self.remarks[column] = heading, why

    def hinted(self, column: str, hint: str, *sorts: str, unless: frozenset[str] = frozenset()) -> None:
        """Take the fullest spare column whose heading has a word for it."""
        found = [p for p in self.spare(*sorts) if hint in p.hints and p.hints.isdisjoint(unless)]
        if found and column not in self.columns:
            best = max(found, key=lambda profile: ("total" in profile.hints, profile.filled))
            self.guess(column, best.heading, f"its heading suggests it, and it holds {best.examples}")

    def guess_asset(self) -> None:
        """The column that repeats like an asset. Where that is mostly blank, others stand in."""
        scored = sorted(((_asset_score(p), p) for p in self.spare("words", "number")), key=lambda pair: -pair[0])
        found = [profile for score, profile in scored if score > 0]
        if found and not self.choices("asset_id"):
            best = found[0]
            why = "its heading suggests it" if best.hints & {"asset", "place"} else "it repeats as an asset would"
            self.guess("asset_id", best.heading, f"{why}: {len(best.counts):,} values such as {best.examples}")
        given = [self.parts(text)[0] for text in self.choices("asset_id")]
        others = [p for p in found if p not in given and "asset" in p.hints and p.is_tag]
        if given and others and sum(profile.filled for profile in given) < 0.5:
            headings = [*self.choices("asset_id"), *(profile.heading for profile in others)]
            self.guess("asset_id", headings, "the first is mostly blank, and the others stand in")

    def guess_date(self, column: str) -> None:
        """The fullest column of dates that is neither a plan nor bookkeeping. Of equals, the earliest."""
        weights = {"start": 1, "failure": 1, "end": -0.5, "planned": -2, "bookkeeping": -3}
        dates = [profile for profile in self.spare("date") if profile.filled >= 0.5]
        given = [self.parts(text)[0] for text in self.choices(column)]
        if not dates or sum(profile.filled for profile in given) >= 0.75:
            return
        scores = {p: round(2 * p.filled, 1) + sum(weights.get(hint, 0) for hint in p.hints) for p in dates}
        best, *equals = (profile for profile in dates if scores[profile] == max(scores.values()))
        for other in equals:
            spans = [span for span in other.hours_until(best) if span]
            if spans and sum(span > 0 for span in spans) >= MOST * len(spans):
                best = other
        if not given:
            self.guess(column, best.heading, f"it holds dates such as {best.examples}")
        elif best.hints.isdisjoint({"planned", "bookkeeping"}):
            self.guess(column, [*self.choices(column), best.heading], "the first is often blank")


def _asset_score(profile: Profile) -> float:
    """Above 0 for a column that could name the assets."""
    hints = profile.hints
    score = 5.0 * ("asset" in hints) + 1.5 * ("place" in hints) + 2 * profile.is_tag + 0.5 * ("number" in hints)
    score -= 5 * bool(hints & _NOT_ASSETS) + 2 * bool(hints & {"organisation", "text"})
    if hints.isdisjoint({"asset", "place"}):
        is_amount = profile.sort == "number" and not profile.is_tag
        if is_amount or profile.variety > 0.9 or profile.words > 4:
            return 0
    return score + profile.filled + min(len(profile.counts), 20) / 40 - profile.words / 3
