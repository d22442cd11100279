-- One row per part in service whose risk is known, the most to lose first. Parts with no cost follow, likeliest first.
-- A part of unknown age is doubtful, and comes last, where a model that is not trusted says that it should be long dead.
select pm_schedule.*, coalesce(not age_known and not trusted and age > 3 * mean_life, false) as doubtful
from pm_schedule
left join (select asset_class, component, trusted from pm_intervals) using (asset_class, component)
left join (select asset_class, component, mean_life from life_models) using (asset_class, component)
where failure_probability > 0
order by doubtful, expected_loss desc nulls last, failure_probability desc, asset_id, component, position
