-- One row per topic of a notice, with the names that it concerns.
with suspect_readings(topic, name) as (
    select 'unknown_assets', asset_id from inspected_series where not is_known and exists (from assets where registered)
    union select 'criticality', criticality from criticalities where weight is null
    union select 'repeated_readings', asset_id from judged_readings join inspected_series using (series_id) where repeats_differ
    union select case alarm_state when 'not_set' then 'alarm_suggested' else 'alarm_badly_set' end,
                 format('{} on {} ({}, {:g})', parameter, asset_class, direction, suggested_alarm)
    from suggested_alarms where alarm_state <> 'sound'
    union select 'overdue_inspections', asset_id from inspection_schedule where overdue
    union select 'inspected_component', format('{} on {}', component, asset_class)
    from faults join routes using (route_id, asset_class, component)
    where not named_in_orders and component <> 'unspecified' and ended_by <> 'open'
      and route_id not in (select route_id from faults where event_id is not null)
      and asset_class in (select asset_class from events where component <> 'unspecified')
)
select topic, list(name order by name) from suspect_readings group by topic
