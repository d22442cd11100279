"""Merging jobs into events, and telling those that renew a part from those that only mend it."""

from wearout.tasks.pipeline.analyse.lives.observation import RecordsPeriod
from wearout.tasks.pipeline.analyse.workspace import Workspace

SMALL_SHARE = 0.1
"""A repair that costs under this share of a renewal cannot have bought the part."""
LEAST_SMALL_REPAIRS = 3
"""A big unit has this many small repairs, and they are most of its repairs. Fewer may be costs left unbooked."""
DEAR_RATIO = 20
"""Where no order tells of a renewal, the dearest are renewals if they cost this many times the median."""
RENEWAL_SHARE = 0.25
"""On a big unit, an order whose text does not say renews it from this share of a renewal's cost."""
REBUILD_SHARE = 0.5
"""And one whose text reads as a mending, from this share: the text often gives only the first symptom."""
TOKEN_SHARE = 0.03
"""And one whose text reads as a renewal, from this share: below it, something on the unit was replaced."""


def list_events(work: Workspace, period: RecordsPeriod) -> None:
    """Make `events`."""
    work.make(
        "lives/renewal_costs", small_share=SMALL_SHARE, least_small_repairs=LEAST_SMALL_REPAIRS, dear_ratio=DEAR_RATIO
    )
    work.make(
        "lives/events",
        renewal_share=RENEWAL_SHARE,
        rebuild_share=REBUILD_SHARE,
        token_share=TOKEN_SHARE,
        **vars(period),
    )
