-- One row per PM plan and component that it renews.
select read_plans.* exclude (group_id) replace (
    practice.group_id is not null and read_plans.plan_interval is not null as used,
    case when practice.group_id is not null then read_plans.plan_interval end as plan_interval,
    coalesce(reason, case when practice.group_id is null then
        'Too few of the assets of its class have such a plan for it to be their practice.' end) as reason)
from read_plans left join plan_intervals as practice using (group_id)
