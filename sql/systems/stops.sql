-- One row per stop of an asset that a system names, in hours from as_of. A spare ran during its partners' stops.
with stops as (
    select asset_id, occurred_at as moment, work_type = 'failure' or completed_at is null as starts_then,
           coalesce(downtime_hours, case work_type when 'failure' then failure_downtime_hours
                                                   else planned_downtime_hours end) as hours
    from events left join components using (group_id)
    union all
    select asset_id, coalesce(completed_at, reported_at), completed_at is null, downtime_hours from routine_downtime
),
placed as (
    select asset_id, hours_between(as_of(), moment) - case when starts_then then 0 else hours end as start_hour, hours
    from stops
    where hours > 0 and asset_id in (select member from systems)
)
select asset_id, start_hour, least(start_hour + hours, 0) as end_hour
from placed
where start_hour < 0
order by all;
