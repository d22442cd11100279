-- One row per open detection: what its failure would cost, with lost production only as far as no partner takes over.
with inputs as (
    select fault_no, criticality_weight, failure_probability_limit, risk_limit,
           coalesce(uncovered_share, 1) as uncovered, set_failure_cost, booked_failure_cost, planned_cost,
           coalesce(route_history.failure_downtime_hours, mct_hours) * coalesce(
               system_downtime_cost_per_hour, own_downtime_cost_per_hour, assets.downtime_cost_per_hour,
               route_history.downtime_cost_per_hour) as hours_lost_cost
    from open_detections as faults join route_history using (route_id) left join assets using (asset_id)
    left join fault_redundancy on fault_redundancy.asset_id = faults.asset_id and fault_redundancy.component = faults.component
),
-- A `failure_cost` in the settings is all-in, so the repair is what is left of it, or else what a repair is known to cost.
split as (
    select *, case when set_failure_cost is null then booked_failure_cost
                   when hours_lost_cost > 0 and hours_lost_cost < set_failure_cost then set_failure_cost - hours_lost_cost
                   when coalesce(booked_failure_cost, planned_cost) < set_failure_cost then coalesce(booked_failure_cost, planned_cost)
                   when hours_lost_cost > 0 then 0
                   else set_failure_cost end as repair_cost,
           coalesce(set_failure_cost - repair_cost, hours_lost_cost) as lost_production
    from inputs
),
priced as (
    select *, case when repair_cost is not null or lost_production > 0
                   then coalesce(repair_cost, 0) + coalesce(lost_production, 0) end as whole_cost,
           (whole_cost - coalesce(lost_production, 0) * (1 - uncovered)) * criticality_weight as consequence
    from split
),
typical as (select coalesce(median(whole_cost), 1) as cost from priced)
select fault_no, uncovered as uncovered_share, consequence,
       -- Only for the order, and never published as money: a typical cost, four fifths of it lost production.
       coalesce(consequence, typical.cost * (0.2 + 0.8 * uncovered) * criticality_weight) as ranking_consequence,
       risk_limit is not null and consequence is not null as limited_by_risk,
       case when limited_by_risk then risk_limit / greatest(consequence, risk_limit) else failure_probability_limit end as probability_limit,
       case when consequence is null then 'No cost is known, so it ranks by probability, criticality and cover: set failure_cost for a risk in money.'
            when repair_cost is null then 'The consequence is lost production alone, as no repair cost is booked.'
            when lost_production is null then 'The consequence is the booked cost alone, and lacks lost production.'
            when hours_lost_cost > set_failure_cost
                then 'Lost production alone comes to more than failure_cost, which should include it: check the setting.'
            when lost_production = 0 and uncovered < 1 and set_failure_cost is not null
                then 'The share of lost production in failure_cost is unknown, so the partner does not lower it: set downtime_cost_per_hour.'
       end as cost_story
from priced, typical
