-- One row per visit to repeat: the parameters of a component that were last read on one day are one job.
select
    'inspect' as task, asset_id, min(asset_class) as asset_class, component, position,
    min(last_inspected_at) as opened_at,
    min(last_inspected_at) as renewed_at,
    min(local_date(next_due_at)) as due_on,
    min(hours_between(last_inspected_at, next_due_at)) / 24 as interval_days,
    concat_ws(' ', 'Inspect', component, position) || ': ' || string_agg(parameter, ', ' order by parameter) as title,
    'Inspection due: ' || string_agg(parameter, ', ' order by parameter) || '.' as reason
from inspection_schedule
where next_due_at is not null
group by asset_id, component, position, local_date(last_inspected_at)
