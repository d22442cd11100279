-- One row per job that has several rows. Its steps share a number, an asset, a component and a position.
with numbered as not materialized (
    select *, rowid as row_id, hash(work_order_id, asset_no, component, position) as job_hash
    from renewing_rows where is_used and work_order_id is not null
),
compared as (
    select *, is_same_job(reported_at, min(reported_at) over in_turn, lag(reported_at) over in_turn,
                          -- Planned work with no completion was finished when it was reported.
                          lag(if(work_type = 'failure', completed_at, occurred_at)) over in_turn) as is_repeat,
           max(reported_at + to_hours_span(downtime_hours)) over (in_turn rows between unbounded preceding and 1 preceding)
               as down_until
    from numbered
    where job_hash in (select job_hash from numbered group by job_hash having count(*) > 1)
    window in_turn as (partition by work_order_id, asset_no, component, position order by reported_at, completed_at, row_id)
),
steps as (
    select *, count(*) filter (not is_repeat) over (
        partition by work_order_id, asset_no, component, position order by reported_at, completed_at, row_id) as use_no
    from compared
),
merged as (
    select work_order_id, asset_no, asset_class, component, position, list(row_id) as row_ids,
           min(work_type) as work_type,  -- 'failure' sorts before 'replacement'
           min(reported_at) as reported_at, max(completed_at) as completed_at, bool_and(is_open) as is_open,
           arg_min(failure_mode, (reported_at, failure_mode)) as failure_mode,
           sum(cost order by cost) as cost,
           sum(hours_beyond(reported_at, downtime_hours, if(is_repeat, down_until, null)))::DOUBLE as downtime_hours,
           arg_min(description, (reported_at, description)) as description,
           list_distinct(flatten(list(also_renewed))) as also_renewed, min(meaning_note) as meaning_note,
           max(scope) as scope, bool_or(is_corrected) as is_corrected,  -- 'renewed' sorts after 'mended'
           arg_min(sheet_id, (source_row, sheet_id)) as sheet_id, min(source_row) as source_row
    from steps
    group by work_order_id, asset_no, asset_class, component, position, use_no
)
select *, case when work_type = 'failure' then reported_at else coalesce(completed_at, reported_at) end as occurred_at
from merged
