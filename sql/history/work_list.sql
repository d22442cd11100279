-- One row per job that is due within the horizon, or that an earlier run listed.
-- A job's key is a hash of what it is and what opened it, never of its date.
with last_renewals as (
    select asset_id, component, position, max(ended_at) as renewed_at
    from lives
    where not in_service and not (failed and group_id in (select unnest($minimally_repaired::BIGINT[])))
    group by all
),

replacements as (
    select
        'replace' as work,
        job.asset_id,
        job.asset_class,
        job.component,
        job.position,
        renewal.renewed_at as opened_at,
        local_date(job.due_at) as due_on,
        job.failure_probability,
        'The component reaches its replacement age.' as reason
    from pm_schedule as job
    left join last_renewals as renewal
        on renewal.asset_id = job.asset_id
        and renewal.component = job.component
        and renewal.position is not distinct from job.position
    where job.due_at is not null
),

repairs as (
    select
        'repair' as work,
        asset_id,
        min(asset_class) as asset_class,
        component,
        null as position,
        min(detected_at) as opened_at,
        min(local_date(repair_by)) as due_on,
        max(failure_probability) as failure_probability,
        'Open fault: ' || string_agg(parameter, ', ' order by parameter) || '.' as reason
    from risk_ranking
    group by asset_id, component
),

-- A repair keeps its key while any detection that was open at the last run still is.
open_repairs as (
    select asset_id, spelling.key as component_key, min(work_key) as work_key
    from previous_work_list
    join name_keys as spelling on spelling.name = component
    where work = 'repair' and status != 'withdrawn'
    group by all
),

jobs as (
    select
        coalesce(
            open_repair.work_key,
            'W' || upper(left(md5(concat_ws(
                chr(31), job.work, job.asset_id, component_name.key, coalesce(position_name.key, ''),
                coalesce(epoch_ms(job.opened_at) // 1000, 0)
            )), 19))
        ) as work_key,
        job.*
    from (select * from replacements union all select * from repairs) as job
    join name_keys as component_name on component_name.name = job.component
    left join name_keys as position_name on position_name.name = job.position
    left join open_repairs as open_repair
        on job.work = 'repair'
        and open_repair.asset_id = job.asset_id
        and open_repair.component_key = component_name.key
        and job.opened_at <= $previous_as_of::TIMESTAMP
),

listed as (
    select
        job.* exclude (opened_at),
        case when job.due_on > $horizon_end then 'later' else 'due' end as status,
        case
            when before.work_key is null or before.status = 'withdrawn' then 'new'
            when before.due_on is distinct from job.due_on then 'moved'
            else 'unchanged'
        end as change,
        before.due_on as previous_due_on,
        case when change = 'unchanged' then before.changed_on else local_date(as_of()) end as changed_on
    from jobs as job
    left join (select work_key, status, due_on, changed_on from previous_work_list) as before using (work_key)
    where job.work = 'repair' or job.due_on <= $horizon_end or before.status != 'withdrawn'
),

withdrawn as (
    select
        work_key, work, asset_id, asset_class, component, position,
        'withdrawn' as status,
        case when before.status = 'withdrawn' then 'unchanged' else 'withdrawn' end as change,
        due_on as previous_due_on,
        case when before.status = 'withdrawn' then changed_on else local_date(as_of()) end as changed_on,
        'The work was done, the component failed, or the work is no longer advised.' as reason
    from previous_work_list as before
    anti join listed using (work_key)
    where before.status != 'withdrawn' or changed_on >= $forget_before
)

select * from listed
union all by name
select * from withdrawn
