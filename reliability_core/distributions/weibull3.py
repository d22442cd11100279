"""The Weibull with a threshold, which fitting/threshold.py estimates."""

from reliability_core.distributions._lifetime import Distribution
from reliability_core.distributions.weibull import WEIBULL, Weibull

# A threshold promises that nothing fails early, and its likelihood flatters it, so it must do more to be chosen.
DISTRIBUTION = Distribution("Three-parameter Weibull", Weibull, WEIBULL, clearly_better=10.0)
