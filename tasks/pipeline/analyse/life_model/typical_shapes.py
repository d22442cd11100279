"""Typical Weibull shapes, for components whose own failures are too few to say.

Each only centres a wide prior. Field records mix failure modes, so they lie nearer 1 than a test rig's shape does.
"""

import re
from dataclasses import dataclass

from reliability_core.life_model.baseline.prior import STARTING_SHAPE
from wearout.tasks.foundations.names import name_key


@dataclass(frozen=True)
class TypicalShape:
    components: tuple[str, ...]
    shape: float
    source: str


TYPICAL_SHAPES = (
    TypicalShape(
        ("bearing",),
        1.7,
        "a judgement: below the 2.1 that fits Lieblein and Zelen's 23 ball bearings on a test rig (1956)",
    ),
    TypicalShape(("shock absorber", "damper"), 3.2, "our fit of the 38 shock absorbers in Meeker and Escobar (1998)"),
    TypicalShape(("seal", "gasket", "packing", "hose"), 1.7, "a judgement: wear, mixed with faults of fitting"),
    TypicalShape(("gear", "gearbox", "coupling", "impeller"), 2.0, "a judgement: fatigue and erosion"),
    TypicalShape(
        ("belt", "chain", "tyre", "tire", "liner", "lining", "brake", "brake pad", "brush", "blade", "tooth", "rope"),
        2.5,
        "a judgement: a wearing part",
    ),
    TypicalShape(("filter", "strainer", "battery", "lamp"), 2.5, "a judgement: a part that is used up"),
    TypicalShape(("winding", "motor", "pump", "valve", "cylinder"), 1.4, "a judgement: several ways of failing"),
    TypicalShape(
        ("sensor", "transmitter", "controller", "board", "card", "plc", "fuse", "wiring", "cable", "electrical"),
        1.0,
        "a judgement: electrical faults come largely at random",
    ),
)
GENERAL = TypicalShape((), STARTING_SHAPE, "a judgement for plant components in general")

_BY_KEY = {name_key(component): entry for entry in TYPICAL_SHAPES for component in entry.components}


def typical_shape(component: str) -> TypicalShape:
    """By the last words of the name, which in English name the thing: a "motor bearing" is a bearing."""
    words = re.split(r"[\s_-]+", component.strip())
    endings = (name_key(" ".join(words[start:])) for start in range(len(words)))
    return next((_BY_KEY[ending] for ending in endings if ending in _BY_KEY), GENERAL)
