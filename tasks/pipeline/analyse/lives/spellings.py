"""Making one name of a class, component or position that is spelt in several ways."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache

import pyarrow as pa

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.names import UNCLASSIFIED, UNSPECIFIED, name_key
from wearout.tasks.foundations.settings.meaning import Vocabulary
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.meaning.vocabulary import Lexicon

CLASSES = """
    select asset_class from register union all select asset_class from lifetimes
    union all select asset_class from work_orders anti join (from register where asset_class is not null)
        using (asset_id)"""
COMPONENTS = """
    select component from work_orders union all select unnest(also_renewed) from work_orders
    union all select component from lifetimes union all select component from inspections"""
POSITIONS = "select position from work_orders"


def unify_spellings(work: Workspace) -> None:
    """Make the tables `class_names`, `component_names` and `position_names`, and respell lifetimes and inspections."""
    db, classes = work.db, work.settings.classes
    components = [name for table in classes.values() for name in table.components]
    _name_table(db, "class_names", CLASSES, classes, UNCLASSIFIED)
    _name_table(db, "component_names", COMPONENTS, components, UNSPECIFIED)
    _name_table(db, "position_names", POSITIONS, (), key=_position_key(work.settings.vocabulary))
    db.execute(f"""
        create table named_lifetimes as
        select lifetimes.* replace (
            class_names.name as asset_class, coalesce(component_names.name, '{UNSPECIFIED}') as component,
            coalesce(failed, true) as failed, coalesce(entry_age, 0) as entry_age,
            coalesce(count, 1)::BIGINT as count, coalesce(unit, 'hours') as unit)
        from lifetimes join class_names on class_names.written = asset_class
        left join component_names on component_names.written = component;
        create table named_inspections as
        select inspections.* replace (coalesce(name, component) as component)
        from inspections left join component_names on component = written
    """)


def _position_key(own: Vocabulary) -> Callable[[str], str]:
    """A position is known by its meaning where the vocabulary has all its words, so "LH" is "left"."""
    lexicon = cache(lambda: Lexicon(own))

    def key(written: str) -> str:
        terms = lexicon().terms(" ".join(map(lexicon().spell, written.split())).split())
        if not terms or any(term.kind != "position" for term in terms):
            return name_key(written)
        return name_key(" ".join(term.name for term in sorted(terms, key=lambda term: lexicon().axes.index(term.axis))))

    return key


def _name_table(
    db: Connection,
    table: str,
    source: str,
    configured: Iterable[str],
    fixed: str = "",
    key: Callable[[str], str] = name_key,
) -> None:
    """Of the spellings in the records, the one in the settings wins, and then the commonest."""
    preferred = set(configured)
    counted = db.execute(
        f"select written, count(*) from ({source}) as _(written) where written is not null group by all"
    )
    counts = dict.fromkeys(preferred, 0) | dict(counted.fetchall())
    spellings = defaultdict(list)
    for written, count in counts.items():
        spellings[key(written)].append((count == 0, written not in preferred, -count, written))
    chosen = {known_by: min(ranked)[-1] for known_by, ranked in spellings.items()} | {fixed: fixed}
    rows = {"written": list(counts), "name": [chosen[key(written)] for written in counts]}
    db.from_arrow(pa.table(rows, schema=pa.schema([("written", pa.string()), ("name", pa.string())]))).create(table)
