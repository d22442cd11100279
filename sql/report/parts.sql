-- One row per part in service whose risk is known, the most to lose first. Parts with no cost follow, likeliest first.
-- A part whose life model is weak or fails a check is doubtful, and comes last, unless its figures are from its readings.
select pm_schedule.*, (doubted.component is not null or fit_at_odds is true) and from_readings is not true as doubtful
from pm_schedule left join {doubted} as doubted using (asset_class, component)
where failure_probability > 0
order by doubtful, expected_loss desc nulls last, failure_probability desc, asset_id, component, position
