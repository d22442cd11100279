-- One row per event: several orders for one breakdown are one failure.
-- A stray renews nothing, since the life that it began would seem to span all the unrecorded years.
with numbered as not materialized (
    select jobs.* exclude (sheet_id), source_file,
           coalesce(work_order_id, concat(source_file, ':', source_row)) as label
    from jobs join sheet_accounts using (sheet_id)
),
merged as (
    select first_job_no as job_no, count(*) as more_orders,
           string_agg(label, ', ' order by occurred_at, job_no) as more_labels,
           sum(cost order by cost) as more_cost, max(downtime_hours) as more_downtime_hours,
           max(completed_at) as more_completed_at,
           max(occurred_at) filter (work_type <> 'failure') as replaced_at,
           arg_min(failure_mode, job_no) as more_failure_mode, min(position) as more_position,
           bool_and(is_open) as more_open
    from followers join numbered using (job_no)
    group by first_job_no
),
firsts as (
    select *, greatest(completed_at, more_completed_at) as finished_at,
           greatest(occurred_at, finished_at, replaced_at) as renewed_at,
           coalesce(occurred_at < $strays_before::TIMESTAMP, false) as is_stray
    from numbered anti join followers using (job_no) left join merged using (job_no)
)
select job_no as event_id, asset_id, fleet.asset_class, component, coalesce(position, more_position) as position,
       work_type, work_order_id, reported_at, finished_at as completed_at, occurred_at, renewed_at,
       coalesce(failure_mode, more_failure_mode) as failure_mode,
       case when is_open and coalesce(more_open, true) then 'open' else 'done' end as status,
       coalesce(cost + more_cost, cost, more_cost) as cost,
       coalesce(nullif(greatest(downtime_hours, more_downtime_hours), 0),
                case when work_type = 'failure' and finished_at > reported_at
                     then hours_between(reported_at, finished_at) end) as downtime_hours,
       firsts.description, 1 + coalesce(more_orders, 0) as orders,
       concat_ws(', ', label, more_labels) as merged_orders, source_file, source_row,
       nullif(concat_ws(' ',
           meaning_note,
           case when closed_late
                then 'The order was closed far later than a repair takes, so its completion is not used.' end,
           case when not pinned then 'It names no position where the asset has several, so it ends no life.' end,
           case when is_stray then 'It is dated long before the other orders, so it begins no life.' end
       ), '') as reason,
       group_id, asset_no, slot_no, pinned,
       not is_stray and (work_type <> 'failure' or replaced_at is not null or not minimal_repair) as renews
from firsts join fleet using (asset_no) left join known_groups using (group_id) left join group_rules using (group_id)
