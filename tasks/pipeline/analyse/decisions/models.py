"""The one life model that each group acts on."""

import numpy as np

from reliability_core.arrays import TextArray
from reliability_core.fitting.choice import STRONG_EVIDENCE
from reliability_core.life_model.distributions import LifeModels
from wearout.tasks.foundations.figures import counted, figure
from wearout.tasks.pipeline.analyse.decisions.field import Field
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.decisions.posteriors import Posteriors
from wearout.tasks.pipeline.analyse.decisions.typical_shapes import typical_shape
from wearout.tasks.pipeline.analyse.fits.wording import within_reach
from wearout.tasks.pipeline.analyse.workspace import Workspace

# `auto` settles for a constant rate until wear is proven. A posterior shape above this does not wait for that.
LIKELY_WEAR = 1.15


def choose_life_models(work: Workspace, groups: Groups, posteriors: Posteriors, field: Field) -> LifeModels:
    """The plain fit where that is fixed, tested or rests on plenty; else the posterior centre, or else the MTBF.

    It stands for all of a group's own failures, so it is the plain fit too where the posterior is of wear-out alone.
    After a change of design it is the life of the later parts.
    """
    shape, scale = np.full((2, len(groups)), np.nan)
    for rows, posterior in posteriors.batches:
        shape[rows], scale[rows] = posterior.typical.shape, posterior.typical.scale
    constant = groups.flags(lambda settings: settings.distribution == "exponential")
    family = np.where(posteriors.is_weibull, np.where(constant, "exponential", "weibull"), groups.plain.distribution)
    centre = LifeModels.of(family, shape, scale)

    doubtful_constant = (groups.plain.distribution == "exponential") & (shape > LIKELY_WEAR)
    plain = LifeModels.of("weibull", groups.weibull_shape, groups.weibull_scale).where(doubtful_constant, groups.plain)
    trusted = plain.known & (
        (posteriors.failures >= STRONG_EVIDENCE) | np.isin(posteriors.evidence, ("fixed", "accelerated"))
    )
    trusted = (trusted | (field.adjusted & plain.known)) & np.isnan(field.fit.effects.changed_at)
    by_mtbf = LifeModels.of("exponential", 1.0, np.where(groups.mtbf > 0, groups.mtbf, np.nan))
    models = plain.where(trusted, centre.where(centre.known, by_mtbf))

    evidence = np.where((posteriors.evidence == "none") & models.known, "mtbf", posteriors.evidence)
    oldest = np.where(np.isin(evidence, ("data", "pooled", "typical")), groups.oldest_age, np.nan)
    work.store(
        "life_models",
        groups.names()
        | vars(models)
        | {
            "mean_life": within_reach(models.evaluate(lambda life, _: life.mean()), oldest),
            "b10_life": within_reach(models.evaluate(lambda life, _: life.quantile(0.1)), oldest),
            "evidence": evidence,
            "reason": [basis(groups, posteriors, evidence, group) for group in range(len(groups))],
            "group_id": groups.group_id,
        },
    )
    superseded = (evidence == "assumed") | (~groups.plain.known & np.isin(evidence, ("pooled", "typical")))
    work.store("superseded_fits", {"group_id": groups.group_id[superseded]})
    work.make("decisions/fits", "decisions/fit_candidates")
    return models


def basis(groups: Groups, posteriors: Posteriors, evidence: TextArray, group: int) -> str:
    """One sentence on what a group's life model rests on."""
    unaged = posteriors.unaged_failures[group]
    failures = posteriors.failures[group] + unaged
    own = counted(failures, "failure") + (f" ({unaged:,.0f} of unknown age)" if unaged else "")
    besides = f" and {own} in service" if failures else ""
    match evidence[group]:
        case "fixed":
            return "It rests on the `fixed` life in the settings."
        case "data":
            return f"It rests on {own}."
        case "assumed":
            return (
                f"It rests on the `assumed` life in the settings{besides or ' and the ages that parts have reached'}."
            )
        case "accelerated":
            return f"It rests on an accelerated test{besides}."
        case "pooled":
            like, classes = posteriors.like_failures[group], posteriors.like_groups[group]
            others = f"{counted(like, 'failure')} of this component in {counted(classes, 'other class')}"
            return f"It rests on {own}, with the shape informed by {others}."
        case "typical":
            typical = typical_shape(groups.component[group])
            return (
                f"It rests on {own}, with the shape drawn towards a typical {figure(typical.shape)} ({typical.source})."
            )
        case "mtbf":
            return "No failure has a known age, so the rate is taken as constant, at the MTBF."
    return "No failure is recorded, and the settings give no scale."
