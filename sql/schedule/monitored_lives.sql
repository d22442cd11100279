-- One row per part whose readings say something. Readings that name no position go to the oldest part.
-- `life_id` is NULL for a component that no order has named.
with placed as (
    select monitored.*, life_id, parts.position as own_position
    from monitored_parts as monitored
    left join parts_in_service as parts on parts.asset_id = monitored.asset_id and parts.component = monitored.component
        and coalesce(parts.position = monitored.position, true)
    qualify row_number() over (partition by monitored.asset_id, monitored.component, monitored.position
                               order by age desc, life_id) = 1
),
jobs as (select asset_id, component, position, expected_loss, repair_by from risk_ranking where place_in_job = 1)
select placed.* exclude (own_position), asset_class, group_id, expected_loss as ranked_loss,
       hours_between(as_of(), repair_by) as repair_hours
from placed
join assets using (asset_id)
left join (select asset_class, component, group_id from components) using (asset_class, component)
left join jobs on jobs.asset_id = placed.asset_id and jobs.component = placed.component
    and jobs.position is not distinct from placed.position
where (has_open_fault or placed.failure_probability is not null) and (life_id is not null or assets.retired_at is null)
qualify life_id is null or row_number() over (
    partition by life_id order by has_open_fault desc, placed.failure_probability desc nulls last, placed.position) = 1
order by placed.asset_id, placed.component, placed.position
