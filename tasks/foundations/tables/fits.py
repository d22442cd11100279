"""Published tables of life models."""

from reliability_core.distribution_names import NAMES
from wearout.tasks.foundations.tables.declaration import (
    AGE_UNIT,
    ASSET_CLASS,
    ASSET_ID,
    COMPONENT,
    REASON,
    Column,
    Table,
)

GROUP = ("asset_class", "component")
DISTRIBUTIONS = NAMES
EVIDENCE = ("strong", "moderate", "weak", "fixed", "assumed", "accelerated", "pooled", "typical", "none")

DISTRIBUTION = Column("distribution", "VARCHAR", "The life distribution; `weibull3` has a threshold.", DISTRIBUTIONS)
SHAPE = Column("shape", "DOUBLE", "Its shape: sigma for the lognormal, and 1 for the exponential.")
SCALE = Column("scale", "DOUBLE", "Its scale: the median for the lognormal and log-logistic.")
THRESHOLD = Column("threshold", "DOUBLE", "Its failure-free age: 0 except for `weibull3`.")
FAILURES = Column("failures", "BIGINT", "Failures used in the fit.")
SUSPENSIONS = Column("suspensions", "BIGINT", "Lives used in the fit that did not end in such a failure.")
TREND = Column(
    "trend", "VARCHAR", "Whether failures come faster as assets age.", ("none", "worsening", "improving", "untested")
)


def _bounded(name: str, comment: str) -> tuple[Column, ...]:
    return (
        Column(name, "DOUBLE", comment),
        Column(f"{name}_lower", "DOUBLE", f"Lower end of the 95% likelihood-ratio interval of `{name}`."),
        Column(f"{name}_upper", "DOUBLE", f"Upper end of the 95% likelihood-ratio interval of `{name}`."),
    )


FITS = Table(
    "fits",
    "class and component",
    GROUP,
    (
        ASSET_CLASS,
        COMPONENT,
        AGE_UNIT,
        FAILURES,
        SUSPENSIONS,
        Column("failures_left_out", "BIGINT", "Recorded failures that the fit cannot use."),
        Column("mtbf", "DOUBLE", "Operating time divided by failures, including those that the fit leaves out."),
        DISTRIBUTION,
        SHAPE,
        SCALE,
        THRESHOLD,
        Column(
            "mean_life",
            "DOUBLE",
            "Mean life under `distribution`; with minimal repair, to the first failure. NULL far beyond the data.",
        ),
        Column("mean_life_at_least", "DOUBLE", "With no failure to fit: a lower bound on the mean life, 95% sure."),
        *_bounded(
            "b10_life",
            "Age by which a tenth have failed, under `distribution`. A constant rate that `auto` chose keeps the"
            " Weibull's bounds.",
        ),
        *_bounded("weibull_shape", "Shape of the plain maximum-likelihood Weibull, or the `fixed` one."),
        *_bounded("weibull_scale", "Scale of that Weibull."),
        *_bounded("weibull_b10_life", "B10 life of that Weibull."),
        Column("ks_distance", "DOUBLE", "Largest gap between the survival of `distribution` and Kaplan-Meier's."),
        Column(
            "fit_p_value",
            "DOUBLE",
            "Chi-square test of `distribution`: under 0.01 is poor. NULL with under 20 failures, or with intervals.",
        ),
        Column(
            "mixed_modes",
            "BOOLEAN",
            "Whether the lives look like a mix of failure modes. NULL with under 20 failures or 12 distinct ages,"
            " a fixed shape, or minimal repair.",
        ),
        Column("repair", "VARCHAR", "What mending a failure is taken to do.", ("renews", "minimal")),
        TREND,
        Column(
            "evidence",
            "VARCHAR",
            "What the life model rests on: the group's own failures (`strong` from 20 that fit well,"
            " `moderate` from 5, and `weak`"
            " with fewer or where many name no position), the settings,"
            " an accelerated test, like components in other classes, or a typical shape.",
            EVIDENCE,
        ),
        REASON,
    ),
)

FIT_CANDIDATES = Table(
    "fit_candidates",
    "distribution and method tried",
    (*GROUP, "distribution", "method"),
    (
        ASSET_CLASS,
        COMPONENT,
        AGE_UNIT,
        DISTRIBUTION,
        Column("method", "VARCHAR", "Maximum likelihood, or rank regression on X or Y.", ("mle", "rank_x", "rank_y")),
        SHAPE,
        SCALE,
        THRESHOLD,
        Column("log_likelihood", "DOUBLE", "Log-likelihood of the lives, with ages in `age_unit`."),
        Column("aicc", "DOUBLE", "Akaike's criterion, corrected for the number of lives. Lower is better."),
        Column("r_squared", "DOUBLE", "For a rank regression, how straight the probability plot is."),
        Column("chosen", "BOOLEAN", "Whether this is the model in `fits`."),
        REASON,
    ),
)

FIT_POINTS = Table(
    "fit_points",
    "age at which lives failed, thinned to 60 for each class and component",
    (*GROUP, "age"),
    (
        ASSET_CLASS,
        COMPONENT,
        AGE_UNIT,
        Column("age", "DOUBLE", "Age at failure; the upper end where only an interval is known."),
        Column("at_risk", "DOUBLE", "Lives under observation just before that age."),
        Column("failures", "DOUBLE", "Failures at that age. Those known only to an interval are shared out."),
        Column("plotting_position", "DOUBLE", "Share failed, for a probability plot: Benard's median rank."),
        Column("survival", "DOUBLE", "Kaplan-Meier survival just after that age."),
        Column("survival_lower", "DOUBLE", "Lower end of its 95% interval."),
        Column("survival_upper", "DOUBLE", "Upper end of its 95% interval."),
        REASON,
    ),
)

FIT_BANDS = Table(
    "fit_bands",
    "point on the Weibull line of a class and component",
    (*GROUP, "probability"),
    (
        ASSET_CLASS,
        COMPONENT,
        AGE_UNIT,
        Column("probability", "DOUBLE", "Share failed."),
        *_bounded("age", "Age by which that share has failed, under the Weibull of `fits`."),
        REASON,
    ),
)

MODE_FITS = Table(
    "mode_fits",
    "failure mode of a class and component",
    (*GROUP, "failure_mode"),
    (
        ASSET_CLASS,
        COMPONENT,
        Column("failure_mode", "VARCHAR", "The mode, as the records name it."),
        AGE_UNIT,
        FAILURES,
        SUSPENSIONS,
        Column("failure_share", "DOUBLE", "The mode's share of the component's failures."),
        *_bounded("weibull_shape", "Weibull shape of this mode alone, with other failures as suspensions."),
        Column("weibull_scale", "DOUBLE", "Scale of that Weibull."),
        Column("b10_life", "DOUBLE", "Age by which a tenth would fail if this were the only mode."),
        REASON,
    ),
)

TRENDS = Table(
    "trends",
    "class and component with failures on known assets",
    GROUP,
    (
        ASSET_CLASS,
        COMPONENT,
        AGE_UNIT,
        Column("assets", "BIGINT", "Assets observed."),
        Column("failures", "BIGINT", "Failures within their periods of observation."),
        TREND,
        Column("laplace", "DOUBLE", "Laplace statistic: standard normal at a constant rate, positive if worsening."),
        Column("lewis_robinson", "DOUBLE", "That statistic over the coefficient of variation of the gaps."),
        Column(
            "p_value",
            "DOUBLE",
            "Of the weaker of Lewis-Robinson and the like-age test; of Laplace with minimal repair.",
        ),
        Column("like_age_statistic", "DOUBLE", "Log-rank statistic of later lives against earlier, where needed."),
        *_bounded("crow_amsaa_shape", "Shape of the power-law process on the assets' ages. Above 1 is worsening."),
        Column("crow_amsaa_scale", "DOUBLE", "Its scale: a position expects (age / scale) ^ shape failures."),
        REASON,
    ),
)

TREND_POINTS = Table(
    "trend_points",
    "asset age at a failure, thinned to 60 for each class and component with a trend or minimal repair",
    (*GROUP, "age"),
    (
        ASSET_CLASS,
        COMPONENT,
        AGE_UNIT,
        Column("age", "DOUBLE", "The asset's age since installation, or else since its observation began."),
        Column("mean_cumulative_failures", "DOUBLE", "Failures of one position up to that age: Nelson's estimate."),
        Column("fitted_cumulative_failures", "DOUBLE", "The same under the power-law process of `trends`."),
        REASON,
    ),
)

BAD_ACTORS = Table(
    "bad_actors",
    "asset that fails more than its class explains",
    ("asset_id",),
    (
        ASSET_ID,
        ASSET_CLASS,
        Column("failures", "BIGINT", "Its failures, over all components."),
        Column("expected_failures", "DOUBLE", "What the rest of its class would have had in the same service."),
        Column("failure_ratio", "DOUBLE", "Failures over expected failures."),
        Column("excess_failures", "DOUBLE", "Failures less expected failures."),
        Column("excess_cost", "DOUBLE", "What the excess cost, at each component's failure cost."),
        Column("p_value", "DOUBLE", "Chance of such an excess on an ordinary asset of the class."),
        Column("component", "VARCHAR", "The component with the largest excess."),
        Column("component_failures", "BIGINT", "That component's failures on the asset."),
        Column("component_expected_failures", "DOUBLE", "What the rest of its class would have had of those."),
        REASON,
    ),
)

ACCELERATED_FITS = Table(
    "accelerated_fits",
    "stress in the accelerated test of a class and component",
    (*GROUP, "stress"),
    (
        ASSET_CLASS,
        COMPONENT,
        AGE_UNIT,
        Column("stress", "DOUBLE", "A tested stress, or the use stress."),
        Column("is_use_stress", "BOOLEAN", "Whether it is the use stress."),
        Column("model", "VARCHAR", "How life depends on stress.", ("arrhenius", "power")),
        Column("coefficient", "DOUBLE", "Activation energy in eV (Arrhenius), or n in life = c / stress ^ n (power)."),
        FAILURES,
        SUSPENSIONS,
        DISTRIBUTION,
        SHAPE,
        SCALE,
        Column("acceleration_factor", "DOUBLE", "Life at the use stress over life at this stress."),
        REASON,
    ),
)

TABLES = (FITS, FIT_CANDIDATES, FIT_POINTS, FIT_BANDS, MODE_FITS, TRENDS, TREND_POINTS, BAD_ACTORS, ACCELERATED_FITS)
