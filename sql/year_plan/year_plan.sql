-- One row per job in the twelve months ahead. One that no limit has placed keeps its usual day.
with jobs as (
    select *, task in ('replace', 'repair') as renews, is_lead and not is_done as is_to_do
    from year_jobs where is_lead or not renews or work_key in (select work_key from work_list)
)

select
    work_key, asset_id, component,
    if(placings.work_key is null, usual_on, placings.planned_on) as planned_on, shutdown,
    case when renews then crew end as crew,
    case when is_to_do then labour_hours when renews then 0 end as labour_hours,
    case when is_to_do then planned_cash when renews then 0 end as cash_cost,
    coalesce(deferred, false) as deferred,
    if(placings.work_key is null, 0, placings.added_risk) as added_risk,
    concat_ws(' ',
        case when renews and not is_lead then 'Another job is on the same part, and one order does both.'
             when is_done then 'Its order is completed, but the records do not show the work.'
             when has_started then 'Its order has begun.'
             when turn > 1 then format('It follows the job before it, at an interval of {:.0f} days.', interval_days)
             when task = 'repair' then 'The part has an open fault.'
             when task = 'replace' then 'The part reaches its replacement age.'
             when task = 'inspect' then 'An inspection falls due.'
             else 'A test of the idle spare falls due.' end,
        placings.reason, late_jobs.reason,
        case when is_to_do and planned_cash is null then 'Its cash cost is unknown: set planned_cost.' end
    ) as reason,
    asset_class, position, location, task, coalesce(placings.due_on, jobs.due_on) as due_on,
    coalesce(is_safety, false) as is_safety
from jobs
left join placings using (work_key)
left join late_jobs using (work_key)
left join job_needs using (asset_class, component)
left join (select asset_id, location from assets) using (asset_id)
