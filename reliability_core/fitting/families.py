"""The Weibull's likelihood."""

from reliability_core.distributions.weibull import WEIBULL

__all__ = ["WEIBULL"]
