-- One row per open order and component that it names, with what matching it to a job needs.
with mendings as (select distinct asset_id, work_order_id from work_orders where is_open and scope = 'mended'),
-- An order that carries a job's key is on that job's part, whatever its text has been changed to.
orders as (
    select
        open_order.* replace (
            coalesce(job.component, open_order.component) as component,
            coalesce(job.position, open_order.position) as position,
            -- Begun work may be put on hold, and is still begun.
            coalesce(has_started or open_order.work_order_id in (
                select work_order_id from issued_jobs where state = 'in_progress'), false) as has_started),
        job.task as job_task
    from open_orders as open_order left join issued_jobs as job using (work_key)
)
select
    row_number() over (order by open_order.reported_at, open_order.work_order_id) as order_no,
    coalesce(open_order.work_order_id, '(no number)') as order_name,
    open_order.work_key, open_order.asset_id, open_order.reported_at, has_started, missing_from,
    coalesce(component_name.key, 'unspecified') as component_key,
    coalesce(position_name.key, '') as position_key,
    -- One that outlives its job, and will not be cancelled, may cover the next job on its part.
    coalesce(work_key in (select work_key from keyed_jobs) or (job_task != 'repair' and not has_started), false)
        as is_taken,
    work_type = 'overhaul' and component_key = 'unspecified' as is_whole_asset,
    work_type != 'ignore' or coalesce(
        job_task in ('replace', 'repair') or regexp_matches(description, '(?i)^\W*(replace|renew|repair)\b'), false)
        as is_on_part,
    mendings.asset_id is not null as only_mends,
    not is_on_part and regexp_matches(description, '(?i)\b(inspect|check|route|survey|sampl)') as says_inspect,
    not is_on_part and regexp_matches(description, '(?i)\btest') as says_test
from orders as open_order
left join mendings using (asset_id, work_order_id)
left join name_keys as component_name on component_name.name = open_order.component
left join name_keys as position_name on position_name.name = open_order.position
