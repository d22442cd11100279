"""Making one name of a class, component or position that is spelt in several ways."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache

from wearout.tasks.foundations.names import UNCLASSIFIED, UNSPECIFIED, name_key
from wearout.tasks.foundations.settings.meaning import Vocabulary
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.meaning.vocabulary import Lexicon


def unify_spellings(work: Workspace) -> None:
    """Make the tables `class_names`, `component_names` and `position_names`, and respell lifetimes and inspections."""
    classes = work.settings.classes
    components = [name for table in classes.values() for name in table.components]
    work.make("lives/spellings")
    _choose_names(work, "class", classes, UNCLASSIFIED)
    _choose_names(work, "component", components, UNSPECIFIED)
    _choose_names(work, "position", (), key=position_key(work.settings.vocabulary))
    work.make("lives/named_lifetimes", "lives/named_inspections")


def position_key(own: Vocabulary) -> Callable[[str], str]:
    """A position is known by its meaning where the vocabulary has all its words, so "LH" is "left"."""
    lexicon = cache(lambda: Lexicon(own))

    def key(written: str) -> str:
        terms = lexicon().terms(" ".join(map(lexicon().spell, written.split())).split())
        if not terms or any(term.kind != "position" for term in terms):
            return name_key(written)
        return name_key(" ".join(term.name for term in sorted(terms, key=lambda term: lexicon().axes.index(term.axis))))

    return key


def _choose_names(
    work: Workspace, kind: str, configured: Iterable[str], fixed: str = "", key: Callable[[str], str] = name_key
) -> None:
    """Of the spellings in the records, the one in the settings wins, and then the commonest."""
    preferred = set(configured)
    counted = work.db.execute("select written, uses from spellings where kind = ? and written is not null", [kind])
    counts = dict.fromkeys(preferred, 0) | dict(counted.fetchall())
    spellings = defaultdict(list)
    for written, count in counts.items():
        spellings[key(written)].append((count == 0, written not in preferred, -count, written))
    chosen = {known_by: min(ranked)[-1] for known_by, ranked in spellings.items()} | {fixed: fixed}
    rows = {"written": list(counts), "name": [chosen[key(written)] for written in counts]}
    work.store(f"{kind}_names", rows, written="VARCHAR", name="VARCHAR")
