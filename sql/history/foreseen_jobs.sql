-- One row per job that is due within the year or the horizon, or that an earlier run listed, with its key.
-- A key is a hash of what the job is and what opened it, never of its date.
with named as (
    select
        row_number() over () as job_no, job.*, asset.key as asset_key,
        coalesce(component_name.key, '') as component_key, coalesce(position_name.key, '') as position_key,
        job_key(task, asset_id, component_key, position_key, opened_at) as own_key
    from needed_work as job
    join asset_keys as asset using (asset_id)
    left join name_keys as component_name on component_name.name = job.component
    left join name_keys as position_name on position_name.name = job.position
    where not $records_stopped and asset_id not in (select asset_id from assets where retired_at is not null)
),

issued as (
    select
        job.*, asset.key as asset_key,
        coalesce(component_name.key, '') as component_key, coalesce(position_name.key, '') as position_key
    from issued_jobs as job
    join asset_keys as asset using (asset_id)
    left join name_keys as component_name on component_name.name = job.component
    left join name_keys as position_name on position_name.name = job.position
    where status != 'withdrawn' or task != 'repair'
),

-- A job keeps its key when its asset is respelt or renumbered, and a repair while any detection that was open under that key still is.
carried as (
    select job.job_no, before.work_key
    from named as job
    join issued as before using (task, asset_key, component_key)
    where case
        when task = 'repair' then job.opened_at <= before.listed_at and before.position_key in (job.position_key, '')
        when before.position_key != job.position_key then false
        when before.has_opened_at then local_time(job.opened_at) is not distinct from before.opened_at
        else before.work_key = job_key(task, before.asset_id, component_key, job.position_key, job.opened_at)
    end
    qualify row_number() over (
        partition by job.job_no
        order by before.work_key in (select work_key from open_orders where work_key is not null) desc,
                 before.status = 'withdrawn', before.nearness, before.work_key
    ) = 1
),

keyed as (
    select coalesce(kept.work_key, own_key) as work_key, named.* exclude (job_no, own_key, asset_key)
    from named
    -- A repair that has split by position hands its key to one part.
    left join (
        select work_key, arg_min(job_no, position_key) as job_no from carried join named using (job_no) group by all
    ) as kept using (job_no)
)

select *, task = 'repair' or due_on <= $horizon_end or work_key in (
    select work_key from issued where status != 'withdrawn'
    union all select work_key from open_orders where work_key is not null) as is_listed
from keyed
where is_listed or due_on < $year_end
