-- One row per asset and unbroken stretch of its observation. Gaps in the records may overlap each other.
with edges (asset_id, moment, step) as (
    select asset_id, observed_from, 1 from assets where observed_from <= observed_until
    union all select asset_id, observed_until, -1 from assets where observed_from <= observed_until
    union all select asset_id, lost_from, -1 from asset_gaps
    union all select asset_id, lost_until, 1 from asset_gaps
)
select asset_id, moment as began, lead(moment) over in_turn as ended
from (select asset_id, moment, sum(step) as step from edges group by all)
window in_turn as (partition by asset_id order by moment)
qualify sum(step) over in_turn > 0
