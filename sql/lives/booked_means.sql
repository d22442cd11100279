-- One row per group: the mean booked cost and downtime of each kind of event, without figures that look mistyped.
with figures as not materialized (select group_id, kind, measure as figure, amount as value from event_figures('events')),
ceilings as (select group_id, kind, figure, believable_ceiling(value) as ceiling from figures group by all),
means as (
    -- Summed as decimals, which come out the same in any order.
    select group_id, kind, figure, count(*) filter (value <= ceiling) as n, count(*) - n as outliers,
           sum(try_cast(value as DECIMAL(18, 4))) filter (value <= ceiling)::DOUBLE / n as mean,
           -- Where two figures make nine tenths of the sum, the mean rests on those two.
           if(list_sum(max(value, 2) filter (value <= ceiling)) >= 0.9 * mean * n, least(n, 2), n) as behind,
           -- The relative standard error. A few figures show little of their scatter, so two with a scatter of a half join them.
           sqrt((greatest(sum(try_cast(value * value as DECIMAL(38, 4))) filter (value <= ceiling)::DOUBLE / mean ^ 2 - n, 0) + 0.5)
                / (n + 1) / n) as error
    from figures join ceilings using (group_id, kind, figure) group by group_id, kind, figure
)
select group_id,
       any_value(mean) filter (kind = 'failure' and figure = 'cost') as failure_cost,
       any_value(n) filter (kind = 'failure' and figure = 'cost') as failure_costs,
       any_value(mean) filter (kind = 'replacement' and figure = 'cost') as planned_cost,
       any_value(n) filter (kind = 'replacement' and figure = 'cost') as planned_costs,
       any_value(mean) filter (kind = 'minor' and figure = 'cost') as minor_repair_cost,
       any_value(mean) filter (kind = 'failure' and figure = 'downtime_hours') as failure_hours,
       any_value(mean) filter (kind = 'replacement' and figure = 'downtime_hours') as planned_hours,
       any_value(behind) filter (kind = 'failure' and figure = 'cost') as behind_failure_cost,
       any_value(behind) filter (kind = 'replacement' and figure = 'cost') as behind_planned_cost,
       any_value(behind) filter (kind = 'failure' and figure = 'downtime_hours') as failure_times,
       any_value(behind) filter (kind = 'replacement' and figure = 'downtime_hours') as planned_times,
       any_value(error) filter (kind = 'failure' and figure = 'cost') as failure_cost_error,
       any_value(error) filter (kind = 'replacement' and figure = 'cost') as planned_cost_error,
       any_value(error) filter (kind = 'failure' and figure = 'downtime_hours') as failure_hours_error,
       any_value(error) filter (kind = 'replacement' and figure = 'downtime_hours') as planned_hours_error,
       sum(outliers) as outliers
from means group by group_id
