"""The one model of a part's life, from the records alone: see `reliability_core.life_model`."""

from reliability_core.life_model.estimate import estimate_life_model
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.life_model.bad_actors import list_bad_actors
from wearout.tasks.pipeline.analyse.life_model.breakdown_rates import store_asset_models
from wearout.tasks.pipeline.analyse.life_model.checks import store_checks
from wearout.tasks.pipeline.analyse.life_model.explaining import store_attribute_effects, store_part_scores
from wearout.tasks.pipeline.analyse.life_model.findings import list_findings
from wearout.tasks.pipeline.analyse.life_model.inputs import read_inputs
from wearout.tasks.pipeline.analyse.life_model.posteriors import store_posteriors
from wearout.tasks.pipeline.analyse.life_model.storing import store_life_models, store_part_models
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage(
    "life_models",
    reads="""register assets lives components exposures textbook_fits tested_lives test_estimates
        events breakdowns corrected_orders asset_gaps records_period""",
    writes="life_models life_posteriors part_models asset_models life_model_checks model_scores attribute_effects",
)
def estimate_lives(work: Workspace) -> None:
    """Fit the model, and write it for each group, each part in service and each asset."""
    with work.room_for_arrays():
        inputs = read_inputs(work)
        model = estimate_life_model(
            inputs.lives, inputs.unaged, inputs.unnamed, inputs.slots, inputs.facts, work.map_batches
        )
        spread = store_part_models(work, inputs, model)
        store_life_models(work, inputs, model, spread)
        store_posteriors(work, model.baseline)
        store_checks(work, inputs, model)
        store_part_scores(work, model.multipliers)
        store_attribute_effects(work, inputs, model)
        store_asset_models(work, inputs, model.multipliers)


STAGES = (estimate_lives, list_findings, list_bad_actors)
