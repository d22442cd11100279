-- One row per asset: when its failures would have been recorded, if its class was in the records from their start.
-- Silence is not survival. Where the records' end is set, an asset is silent only beside the rest of the site.
with usual as (
    select median(mean_gap_hours) as usual_gap_hours, max(last_record_at) as site_last_at from fleet
),
last_events as (select asset_no, max(occurred_at) as last_event_at from events group by asset_no),
judged as (
    select fleet.*,
           retired_at is null and coalesce(
               hours_between(last_record_at,
                             case when $end_is_set then least($records_until::TIMESTAMP, site_last_at) else as_of() end)
                   > silence_limit_hours(coalesce(mean_gap_hours, case when not registered then usual_gap_hours end)),
               false) as silent,
           case when retired_at is not null then greatest(retired_at, last_event_at) end as left_at
    from fleet left join last_events using (asset_no) cross join usual
)
select *,
       coalesce(greatest($records_start::TIMESTAMP, case when registered then installed_at else first_record_at end),
                as_of()) as observed_from,
       case when left_at is not null and not $end_is_set then least(left_at, as_of())
            else least($records_until::TIMESTAMP, left_at,
                       case when silent and not registered then last_record_at end)
       end as observed_until,
       case when left_at <= observed_until then 'retirement'
            when observed_until = as_of() then 'as_of'
            else 'end_of_records' end as ended_by,
       retired_at is null and (registered or ended_by = 'as_of') as in_service
from judged
