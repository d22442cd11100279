"""Guessing the columns of a log of work from their values, and from single words of their headings."""

import re

from wearout.tasks.commands.setup.draft import Draft
from wearout.tasks.commands.setup.log_times import check_times, guess_downtime, guess_times
from wearout.tasks.commands.setup.profiles import MOST, Profile
from wearout.tasks.pipeline.ingest.hints import suggested_by
from wearout.tasks.pipeline.ingest.numerals import currency, read_numeral
from wearout.tasks.pipeline.meaning.reading import Reader
from wearout.tasks.pipeline.meaning.statuses import Statuses
from wearout.tasks.pipeline.meaning.type_codes import TypeCodes, hints

MAX_CODES = 40
TEXTS_TRIED = 100
_NO_TEXT = frozenset({"person", "organisation", "status", "priority", "asset", "place", "name"})


def guess_log(draft: Draft, reader: Reader) -> None:
    """Fill what the headings left open. The columns that are surest from their values are taken first."""
    _guess_status(draft)
    _guess_type_from_words(draft)
    draft.guess_date("reported_at")
    draft.guess_asset()
    check_times(draft)
    guess_times(draft)
    _guess_type_from_form(draft)
    _guess_order_number(draft)
    _guess_cost(draft)
    guess_downtime(draft)
    draft.hinted("priority", "priority", "words", "number")
    if not draft.choices("description"):
        _guess_description(draft, reader)
    _guess_class(draft)


def _labels(draft: Draft) -> list[Profile]:
    return [p for p in draft.spare("words") if len(p.counts) <= MAX_CODES and p.filled >= 0.5 and p.words <= 4]


def _guess_status(draft: Draft) -> None:
    statuses = Statuses({})
    for profile in _labels(draft) if "status" not in draft.columns else ():
        done = profile.share(lambda value: len(value.split()) <= 2 and statuses.meaning(value) == "done")
        is_named = "status" in profile.hints and profile.hints.isdisjoint({"asset", "person"})
        if (is_named and done) or (done >= 0.3 and profile.share(statuses.meaning) >= 0.95):
            draft.guess("status", profile.heading, f"it holds statuses such as {profile.examples}")
            return


def _type_share(profile: Profile) -> float:
    """The share of values that name a sort of work, as "Corrective" does and "Repair the seal" does not."""
    codes = TypeCodes(None)

    def names_work(value: str) -> bool:
        words = [word for word in re.findall(r"[^\W\d_]+", value) if "work" not in suggested_by(word) or hints(word)]
        return codes.meaning(value) is not None or (bool(words) and all(map(hints, words)))

    return profile.share(names_work)


def _guess_type_from_words(draft: Draft) -> None:
    given = draft.first("work_type")
    if given and given.share(lambda value: "trade" in suggested_by(value) and not hints(value)) >= 0.5:
        draft.guess("work_type", "", f'"{given.heading}" names trades such as {given.examples}, and no sorts of work')
    if draft.choices("work_type"):
        return
    text = draft.first("description")
    candidates = [*_labels(draft), *([text] if text and 1 < len(text.counts) <= MAX_CODES else [])]
    best = max(candidates, key=_type_share, default=None)
    if best and _type_share(best) >= (MOST if best is text else 0.4) and "priority" not in best.hints:
        draft.guess("work_type", best.heading, f"it holds sorts of work, such as {best.examples}")
        if best is text:
            draft.columns["description"] = ""


def _guess_type_from_form(draft: Draft) -> None:
    for profile in _labels(draft) if "work_type" not in draft.columns else ():
        is_named = "type" in profile.hints and profile.hints & {"work", "order"}
        is_coded = not profile.hints and profile.share(lambda value: re.fullmatch(r"(?:PM|Z[A-Z])\d\d?", value)) >= MOST
        if (is_named or is_coded) and profile.share(lambda value: "trade" in suggested_by(value)) < 0.5:
            draft.guess("work_type", profile.heading, f"it holds a few codes, such as {profile.examples}")
            return


def _guess_order_number(draft: Draft) -> None:
    for profile in draft.spare("words", "number") if "work_order_id" not in draft.columns else ():
        if profile.is_tag and profile.variety == 1 and profile.words <= 1 and len(profile.counts) >= 10:
            if profile.hints <= {"order", "number", "work", "failure"} and (profile.hints or profile.sort == "words"):
                draft.guess("work_order_id", profile.heading, f"no value repeats: {profile.examples}")
            if "work_order_id" in draft.columns:
                return


def _guess_cost(draft: Draft) -> None:
    draft.hinted("cost", "cost", "number", unless=frozenset({"planned", "organisation", "number", "downtime"}))
    for profile in draft.spare("number") if "cost" not in draft.columns else ():
        in_money = profile.share(lambda value: (numeral := read_numeral(value)) and currency(numeral.label))
        if in_money >= MOST and not profile.hints:
            draft.guess("cost", profile.heading, f"it holds money, such as {profile.examples}")
            return


def _guess_description(draft: Draft, reader: Reader) -> None:
    asset = draft.first("asset_id")

    def score(profile: Profile) -> float:
        texts = [text for text, _ in profile.counts.most_common(TEXTS_TRIED)]
        readings = list(map(reader.for_texts(profile.counts).read, texts))
        told = sum(bool(reading.symptom or reading.action) for reading in readings) / len(readings)
        is_named = bool(profile.hints & {"text", "failure"}) and profile.words >= 1
        if not (told >= 0.3 or is_named or profile.words >= 2.5) or (not told and asset and profile.follows(asset)):
            return 0
        return (3 * told + 2 * is_named + min(profile.words, 6) / 3) * profile.filled

    scores = {p: score(p) for p in draft.spare("words") if p.hints.isdisjoint(_NO_TEXT) or "failure" in p.hints}
    if scores and scores[best := max(scores, key=scores.__getitem__)] > 0:
        draft.guess("description", best.heading, f"it holds texts such as {best.examples}")


def _guess_class(draft: Draft) -> None:
    asset = draft.first("asset_id")
    for profile in draft.spare("words") if asset and "asset_class" not in draft.columns else ():
        is_named = "type" in profile.hints and profile.hints <= {"type", "asset", "name"}
        is_failure_class = profile.heading.lower() in ("failurecode", "failure class")
        if asset and (is_named or is_failure_class) and profile.follows(asset):
            draft.guess("asset_class", profile.heading, f"each asset keeps to one value, such as {profile.examples}")
            return
