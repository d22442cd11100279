-- One row per part in service whose risk is known, the most to lose first. Parts with no cost follow, likeliest first.
-- A part whose life model fails a check is doubtful, and comes last, unless its figures are from its readings.
with doubted as (select distinct asset_class, component, true as fails from model_checks where not passed and "check" <> 'saving')
select pm_schedule.*, coalesce(fails, false) and not contains(reason, 'from its readings') as doubtful
from pm_schedule left join doubted using (asset_class, component)
where failure_probability > 0
order by doubtful, expected_loss desc nulls last, failure_probability desc, asset_id, component, position
