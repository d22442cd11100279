-- One row per component and position that has been renewed. While a breakdown's order is open, the old part is still in.
with unmended as (
    select asset_id, component, position, started_at
    from lives
    where in_service and asset_id in (select asset_id from open_orders where work_type = 'failure')
)
select life.asset_id, life.component, life.position, max(ended_at) as renewed_at
from lives as life
anti join unmended
    on unmended.asset_id = life.asset_id and unmended.component = life.component
    and unmended.position is not distinct from life.position and life.failed and life.ended_at > unmended.started_at
anti join unwatched_parts as unwatched
    on (unwatched.asset_id, unwatched.component, unwatched.last_seen_at) = (life.asset_id, life.component, life.ended_at)
    and life.ended_by = 'end_of_records'
where not in_service and not (failed and group_id in (select unnest($minimally_repaired::BIGINT[])))
group by all
