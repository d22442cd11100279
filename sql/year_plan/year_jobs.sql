-- One row per job in the twelve months ahead, on the day that it has with no limits: `usual_on`.
-- A part's jobs have one `lead_key`. Its first is `turn` 1, and each interval after that brings another.
with listed as (
    select work_key, lead_key, task, asset_id, asset_class, component, position, component_key, position_key, due_on,
           dates.planned_on as usual_on, dates.latest_on, has_started, work_order_id is not null as is_ordered,
           done_order_id is not null and work_order_id is null as is_done,
           case when task = 'repair' then expected_loss / nullif(failure_probability, 0) end as fault_cost
    from ranked_jobs join job_dates as dates using (work_key)
    where dates.planned_on < $year_end
),

-- A repair renews the part, so it takes the place of a replacement that is not yet on the list.
unlisted as (
    select work_key, work_key as lead_key, task, asset_id, asset_class, component, position, component_key, position_key,
           due_on, due_on as usual_on, due_on as latest_on
    from foreseen_jobs as job
    anti join (from listed where task = 'repair') as repair
        on job.task = 'replace' and repair.asset_id = job.asset_id
        and repair.component_key = job.component_key and repair.position_key = job.position_key
    where not is_listed
),

intervals as (
    select asset_id, component_key, position_key, greatest(min(interval_days), 1) as interval_days
    from foreseen_jobs where task = 'replace' and interval_days > 0 group by all
),

turns as (
    select *, task in ('replace', 'repair') and work_key = lead_key as is_lead,
           unnest(range(if(is_lead and interval_days is not null,
                           ceil(($year_end::DATE - usual_on) / interval_days)::BIGINT, 1))) + 1 as turn
    from (from listed union all by name from unlisted) left join intervals using (asset_id, component_key, position_key)
)

select
    if(turn = 1, work_key, format('{}-{}', work_key, turn)) as work_key, lead_key, turn, is_lead,
    if(turn = 1, task, 'replace') as task, asset_id, asset_class, component, position, interval_days, fault_cost,
    turns.usual_on + floor((turn - 1) * coalesce(interval_days, 0))::INTEGER as usual_on,
    if(turn = 1, turns.due_on, turns.usual_on + floor((turn - 1) * interval_days)::INTEGER) as due_on,
    if(turn = 1, turns.latest_on, turns.usual_on + floor((turn - 1) * interval_days)::INTEGER) as latest_on,
    turn = 1 and has_started is true as has_started,
    turn = 1 and is_ordered is true as is_ordered,
    turn = 1 and is_done is true as is_done
from turns
