-- One row per replacement and repair that takes an order of its own, with its part's model. Days count from $today.
with firsts as (from year_jobs where is_lead and turn = 1),

lives as (
    select lead_key, coalesce(fault.life_id, part.life_id) as life_id,
           coalesce(fault.hours_ahead, seen.hours_ahead) as hours_ahead,
           coalesce(fault.cumulative_hazard, seen.cumulative_hazard) as cumulative_hazard
    from firsts as job
    left join (select *, 'repair' as task from monitored_lives) as fault
        on (fault.task, fault.asset_id, fault.component) = (job.task, job.asset_id, job.component)
        and fault.position is not distinct from job.position
    left join parts_in_service as part
        on part.asset_id = job.asset_id and part.component = job.component and part.position is not distinct from job.position
    left join monitored_lives as seen on seen.life_id = part.life_id
    qualify row_number() over (partition by lead_key order by fault.life_id, part.life_id) = 1
),

-- A repeat's key changes when the job before it is done, so last night's days go by the part.
last_night as (
    select asset_id, component, position, bool_or(deferred) as was_deferred,
           list(planned_on - $today::DATE order by planned_on) filter (planned_on >= $today) as last_days
    from (
        select asset_id, component, position, task, planned_on, deferred from previous_year_plan
        union all by name
        select asset_id, component, position, task, planned_on from issued_jobs where not exists (from previous_year_plan)
    )
    where task in ('replace', 'repair')
    group by all
)

select
    work_key, concat_ws(' ', job.asset_id, job.component, job.position) as name, turn, job.asset_id, location,
    interval_days, is_ordered,
    dense_rank() over (order by job.asset_id, lead_key) - 1 as part,
    usual_on - $today::DATE as usual, latest_on - $today::DATE as latest, due_on - $today::DATE as due,
    has_started or is_done as is_fixed,
    crew, if(is_done, 0, labour_hours) as labour_hours, if(is_done, 0, planned_cash) as cash,
    coalesce(needs_shutdown, false) as needs_shutdown, coalesce(is_safety, false) as is_safety,
    job.task = 'repair' as is_repair, planned_cost, coalesce(fault_cost, failure_cost) as failure_cost,
    coalesce(failure_cash / nullif(failure_cost, 0), 0) as cash_share,
    least(greatest(ceil(planned_downtime_hours / 24), 1), 366)::BIGINT as days_out,
    life_id, if(turn = 1, hours_ahead, null) as hours_ahead, if(turn = 1, cumulative_hazard, null) as cumulative_hazard,
    last_days, coalesce(was_deferred, false) as was_deferred
from year_jobs as job
join lives using (lead_key)
left join job_needs using (asset_class, component)
left join (select asset_id, location from assets) using (asset_id)
left join last_night as before
    on before.asset_id = job.asset_id and before.component = job.component and before.position is not distinct from job.position
where is_lead
order by part, turn
