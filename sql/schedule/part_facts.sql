-- One row per component in service: its slot, and what its own interval depends on.
select life_id, slot, parts.group_id, age, age_known, mtbf, at_odds, working_interval, planned_cost, failure_cost,
       coalesce(practice = 'minimal_repair', false) as minimal,
       coalesce(policy in ('cost', 'minimal_repair') and not booked_only, false) as by_cost,
       coalesce(policy <> 'block', true) as may_differ,
       coalesce(approval <> 'approved' and coalesce(consequence, 'economic') = 'economic', false) as may_lengthen
from serving_parts as parts
join watched_slots as slots on slots.group_id = parts.group_id and slots.asset_id = parts.asset_id
    and slots.position is not distinct from parts.position
join (select group_id, working_interval, policy, approval, consequence from pm_intervals) as advice
    on advice.group_id = parts.group_id
join (select group_id, practice, booked_only, mtbf, at_odds from advice_basis) as basis on basis.group_id = parts.group_id
join (select group_id, planned_cost, failure_cost from components) as costs on costs.group_id = parts.group_id
order by parts.group_id, life_id
