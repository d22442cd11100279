-- One row per series and event that ends its detections.
--
-- An overhaul, or an event on the same component, always does. Where either side names no component, or only one
-- names a position, the readings decide: the event does not count if the next reading is still in alarm.
with candidates as (
    select series_id, event_id, work_order_id, work_type, occurred_at, epoch_us(occurred_at) * 3 + 1 as moment,
           case when work_type = 'failure' and status = 'open' then occurred_at + interval 30 days
                else renewed_at end as under_repair_until,
           case when work_type = 'failure' then downtime_hours end as repair_hours,
           coalesce(work_type = 'overhaul' or (events.component = series.component and events.position is not distinct from series.position), false) as is_certain,
           -- Orders that can name this component, and did not, need the readings on their side.
           coalesce(events.component = 'unspecified' and series.component <> 'unspecified' and named_in_orders, false) as is_doubtful,
           epoch_us(greatest(occurred_at, renewed_at)) * 3 + 1 as renewed_moment
    from inspected_series as series join routes using (route_id) join ending_events as events using (asset_id)
    where (work_type = 'overhaul' or events.component = series.component or 'unspecified' in (events.component, series.component))
      and (work_type = 'overhaul' or (events.position <> series.position) is not true)
),
reports_normal as (select distinct series_id from judged_readings where not in_alarm),
between_readings as (
    select candidates.*, before.moment as gap, before.in_alarm as alarm_before, after.in_alarm as alarm_after
    from candidates
    asof left join judged_readings as before on before.series_id = candidates.series_id and before.moment < candidates.moment
    asof left join judged_readings as after on after.series_id = candidates.series_id and after.moment > renewed_moment
),
plausible as (
    from between_readings
    where is_certain or case
        when is_doubtful then alarm_before and not alarm_after
        -- A route that records only faults can never show a recovery.
        else alarm_after is not true or alarm_before is not true or series_id not in (from reports_normal) end
),
likeliest as (
    from plausible
    qualify is_certain or row_number() over (
        partition by series_id, gap order by is_certain desc, work_type = 'failure' desc, moment, event_id) = 1
)
select series_id, moment, event_id, work_order_id, work_type, occurred_at, under_repair_until, repair_hours, is_certain
from likeliest
qualify row_number() over (partition by series_id, moment order by work_type = 'failure' desc, event_id) = 1
