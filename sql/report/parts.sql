-- One row per part in service whose risk is known, the most to lose first. Parts with no cost follow, likeliest first.
select *
from pm_schedule
where failure_probability > 0
order by expected_loss desc nulls last, failure_probability desc, asset_id, component, position
