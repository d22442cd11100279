"""Settings for life models."""

from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, model_validator

from reliability_core.distribution_names import NAMES
from wearout.tasks.foundations.settings.section import Section

if TYPE_CHECKING:
    DistributionName = str
else:
    DistributionName = Literal[("auto", *NAMES)]


class KnownLife(Section):
    """A life distribution given by the site."""

    shape: float = Field(gt=0)
    """Weibull shape."""
    scale: float | None = Field(default=None, gt=0)
    """Weibull scale, in the group's age unit."""


class AcceleratedTest(Section):
    """How lives tested under `stress` carry over to service."""

    model: Literal["arrhenius", "power"]
    """`arrhenius` for a temperature in Celsius; `power` where life falls as a power of load, voltage or the like."""
    use_stress: float
    """The stress in service. Lives that give no `stress` are taken to be at it."""

    @model_validator(mode="after")
    def _possible_stress(self) -> Self:
        lowest = -273.15 if self.model == "arrhenius" else 0
        if self.use_stress <= lowest:
            raise ValueError(f"use_stress must be above {lowest} for the {self.model} model")
        return self


class FittingGroup(Section):
    """Keys of `[defaults]`, a class or a component."""

    distribution: DistributionName = "auto"
    """The life distribution. `auto` is Weibull, unless a constant rate is enough or another is clearly better."""
    fixed: KnownLife | None = None
    """Taken as known; the shape alone is allowed. Weibull, unless `distribution` names another with a shape."""
    assumed: KnownLife | None = None
    """A starting posterior that the data can overrule."""
    accelerated: AcceleratedTest | None = None
    """Carries the lives that have a `stress` to the stress in service."""
