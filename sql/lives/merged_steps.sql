-- One row per job that has several rows. Its steps share a number, an asset, a component and a position.
-- A number used again a month later is another job.
with numbered as not materialized (
    select *, rowid as row_id, hash(work_order_id, asset_no, component, position) as job_hash
    from renewing_rows where is_used and work_order_id is not null
),
steps as (
    from numbered
    where job_hash in (select job_hash from numbered group by job_hash having count(*) > 1)
    qualify reported_at <= min(reported_at)
        over (partition by work_order_id, asset_no, component, position) + interval 30 day
),
merged as (
    select work_order_id, asset_no, asset_class, component, position, list(row_id) as row_ids,
           min(work_type) as work_type,  -- 'failure' sorts before 'replacement'
           min(reported_at) as reported_at, max(completed_at) as completed_at, bool_and(is_open) as is_open,
           arg_min(failure_mode, (reported_at, failure_mode)) as failure_mode,
           sum(cost order by cost) as cost, max(downtime_hours) as downtime_hours,
           arg_min(description, (reported_at, description)) as description,
           list_distinct(flatten(list(also_renewed))) as also_renewed, min(meaning_note) as meaning_note,
           max(scope) as scope, bool_or(is_corrected) as is_corrected,  -- 'renewed' sorts after 'mended'
           arg_min(sheet_id, (source_row, sheet_id)) as sheet_id, min(source_row) as source_row
    from steps
    group by work_order_id, asset_no, asset_class, component, position
)
select *, case when work_type = 'failure' then reported_at else coalesce(completed_at, reported_at) end as occurred_at
from merged
