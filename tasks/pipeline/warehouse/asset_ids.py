"""Telling which written IDs are one asset, and which one ID is several."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeVar

Item = TypeVar("Item")
Level = Literal["warning", "info"]

EXAMPLES = 5
NAME_AND_CODE = re.compile(r"(?=.*[)\]]$)(.+?)\s*[(\[]([^()\[\]]*\d[^()\[\]]*\d[^()\[\]]*\d[^()\[\]]*)[)\]]")
"""A code has three digits or more, so that "Pump (2)" and "Pump (spare)" stay assets of their own."""
_WORDS_AND_NUMBERS = re.compile(r"\d+|[^\W\d_]+")


class Written(NamedTuple):
    """A row of sql/warehouse/written_assets.sql. They come with the spelling to prefer first."""

    written: str
    site_id: str | None
    registered_as: str | None
    """What the register says of it, where it is listed."""


@dataclass
class AssetIds:
    rows: list[tuple[str, str | None, str, str]] = field(default_factory=list)
    """Each written ID and site, with the asset's ID in the results and its number in the CMMS."""
    notices: list[tuple[Level, str]] = field(default_factory=list)


def spelling_key(written: str) -> str:
    """The same for IDs that differ only in case or spacing. "P 1 12" and "P 11 2" differ."""
    text = " ".join(unicodedata.normalize("NFKC", written).casefold().split())
    return re.sub(r"(?<!\d) | (?!\d)", "", text) if " " in text else text


def identify_assets(found: list[Written]) -> AssetIds:
    """An ID that is written one way, at one site, stays as it is."""
    assets = _grouped(found, lambda each: spelling_key(each.written))
    _join_names_with_codes(assets)
    ids, joined, split = AssetIds(), [], []
    for spellings in (part for group in assets.values() for part in _as_registered(group)):
        number = spellings[0].written
        sites = {each.site_id.upper() for each in spellings if each.site_id}
        for each in spellings:
            asset_id = f"{each.site_id.upper()}/{number}" if each.site_id and len(sites) > 1 else number
            ids.rows.append((each.written, each.site_id, asset_id, number))
        if len(names := dict.fromkeys(each.written for each in spellings)) > 1:
            joined.append(" = ".join(names))
        if len(sites) > 1:
            split.append(f"{number} at {' and '.join(sorted(sites))}")

    numbers = dict.fromkeys(number for *_, number in ids.rows)
    registered = {each.written for each in found if each.registered_as is not None}
    alike = [
        " and ".join(group)
        for group in _grouped(numbers, _loose_key).values()
        if len(group) > 1 and (not registered >= set(group) or len(set(map(spelling_key, group))) == 1)
    ]
    findings: tuple[tuple[Level, list[str], str], ...] = (
        ("info", joined, "Asset IDs that are written in several ways are taken as one, under the first ({})."),
        ("info", split, "One number at several sites is one asset at each, named SITE/NUMBER ({})."),
        (
            "warning",
            alike,
            "Some asset IDs are nearly the same, and are taken as different assets ({}). If they are one, their "
            "lives are wrong: write the ID one way and export again.",
        ),
    )
    for level, cases, message in findings:
        if cases:
            ids.notices.append((level, message.format(examples(cases))))
    return ids


def examples(cases: list[str]) -> str:
    more = f"; and {len(cases) - EXAMPLES:,} more" if len(cases) > EXAMPLES else ""
    return "; ".join(sorted(cases)[:EXAMPLES]) + more


def _join_names_with_codes(assets: dict[str, list[Written]]) -> None:
    """The ID "SAW 1 (77001)" is "SAW 1", unless another code has that name too. Failing that, it is "77001"."""
    coded = {key: parts for key in assets if (parts := NAME_AND_CODE.fullmatch(key))}
    by_name = _grouped(coded, lambda key: coded[key][1])
    for key, parts in coded.items():
        name, code = parts.groups()
        bare = name if name in assets and len(by_name[name]) == 1 else code
        if bare in assets and bare not in coded:
            pair = assets[bare], assets[key]
            if any(group[0].registered_as is None for group in pair):
                assets[bare] = sorted(assets[bare] + assets.pop(key), key=lambda each: each.registered_as is None)


def _as_registered(spellings: list[Written]) -> Iterable[list[Written]]:
    """Where the register gives two spellings other classes or dates, it means two assets."""
    listed = [each for each in spellings if each.registered_as is not None]
    by_site = _grouped(listed, lambda each: each.site_id or "").values() if len(listed) > 1 else ()
    if any(len({each.registered_as for each in group}) > 1 for group in by_site):
        return _grouped(spellings, lambda each: each.written).values()
    return [spellings]


def _loose_key(number: str) -> str:
    """The same for IDs that differ in punctuation, leading zeros or a code in brackets."""
    key = spelling_key(number)
    name = parts[1] if (parts := NAME_AND_CODE.fullmatch(key)) else key
    return " ".join([part.lstrip("0") or "0" for part in _WORDS_AND_NUMBERS.findall(name)]) or name


def _grouped(items: Iterable[Item], key: Callable[[Item], str]) -> dict[str, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)
