-- One row per order row, with what is at stake in it: its share of the site's cost, plus that of its downtime, plus a
-- little for the order itself, so that a site that books neither is ranked by its counts. A view.
with booked as (
    select asset_id, asset_class, activity_code, description, work_type, component, part_given,
           work_type = 'failure' as is_failure, is_failure and component is null as is_unnamed,
           -- Whole numbers add up alike in any order.
           coalesce(try_cast(greatest(cost, 0) as DECIMAL(18, 2)), 0) as cost,
           coalesce(try_cast(downtime_hours as DECIMAL(18, 2)), 0) as hours
    from corrected_orders
),
totals as (
    select count(*) as orders, sum(cost) as all_cost, sum(hours) as all_hours, count(*) filter (is_failure) as failures,
           sum(cost) filter (is_failure) as failure_cost, sum(hours) filter (is_failure) as failure_hours
    from booked
)
select booked.*,
       (1e12 * (coalesce(cost / nullif(all_cost, 0), 0) + coalesce(hours / nullif(all_hours, 0), 0) + 0.1 / orders)
       )::BIGINT as stake,
       if(is_unnamed, 1e12 * (coalesce(cost / nullif(failure_cost, 0), 0)
                              + coalesce(hours / nullif(failure_hours, 0), 0) + 0.1 / failures), 0)::BIGINT
           as unnamed_stake
from booked, totals
