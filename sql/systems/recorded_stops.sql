-- One row per recorded stop of an asset that a system names, in hours from as_of. With no downtime it has no end.
-- Routine work is left out, as it is from the model.
with stops as (
    select asset_id, hours_between(as_of(), started_at) as start_hour, downtime_hours as hours from breakdowns
    union all
    select asset_id, hours_between(as_of(), max(occurred_at)) - if(count(completed_at) > 0, sum(downtime_hours)::DOUBLE, 0),
           sum(downtime_hours)::DOUBLE
    from booked_work where category = 'planned' and downtime_hours > 0 group by asset_id, job_id
)
select asset_id, start_hour, start_hour + hours as end_hour from stops where asset_id in (select member from systems)
