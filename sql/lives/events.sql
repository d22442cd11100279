-- One row per event: several orders for one breakdown are one failure.
-- Whether it renews the part is the engineer's word, or else follows from its text and cost: see scopes.py.
-- A stray renews nothing, since the life that it began would seem to span all the unrecorded years.
with numbered as not materialized (
    select jobs.* exclude (sheet_id), source_file,
           coalesce(work_order_id, concat(source_file, ':', source_row)) as label
    from jobs join sheet_accounts using (sheet_id)
),
merged as (
    select first_job_no as job_no, count(*) as more_orders,
           string_agg(label, ', ' order by occurred_at, job_no) as more_labels,
           sum(cost order by cost) as more_cost,
           max(completed_at) as more_completed_at,
           max(occurred_at) filter (work_type <> 'failure' and scope is distinct from 'mended') as replaced_at,
           max(scope) as more_scope, max(scope) filter (is_corrected) as more_corrected_scope,
           count(follow_ups.job_no) as follow_up_orders,
           sum(cost order by cost) filter (follow_ups.job_no is not null and cost > 0) as follow_up_cost,
           arg_min(failure_mode, job_no) as more_failure_mode, min(position) as more_position,
           bool_and(is_open) as more_open
    from followers join numbered using (job_no) left join (select job_no from follow_ups) as follow_ups using (job_no)
    group by first_job_no
),
-- The hours that an event's orders book, with overlaps once. A date with no time shows no overlap, but the order that
-- replaces the failed part books the same stop again.
booked as (
    select coalesce(first_job_no, job_no) as event_no, job_no, work_type = 'failure' as is_stop, occurred_at, downtime_hours,
           not is_local_midnight(occurred_at) as is_timed
    from numbered left join followers using (job_no)
    where downtime_hours > 0 and coalesce(first_job_no, job_no) in (select first_job_no from followers)
),
merged_hours as (
    select event_no as job_no,
           greatest(round(sum(own_hours) filter (is_stop)::DOUBLE, 9), max(downtime_hours)) as whole_hours
    from (select *, hours_beyond(occurred_at, downtime_hours, case when is_timed then
              max(occurred_at + to_hours_span(downtime_hours)) filter (is_timed and is_stop) over earlier end) as own_hours
          from booked
          window earlier as (partition by event_no order by occurred_at, job_no rows between unbounded preceding and 1 preceding))
    group by event_no
),
firsts as (
    select *, greatest(completed_at, more_completed_at) as finished_at,
           greatest(occurred_at, finished_at, replaced_at) as renewed_at,
           coalesce(occurred_at < $strays_before::TIMESTAMP, false) as is_stray,
           is_open and coalesce(more_open, true) as all_open,
           coalesce(cost + more_cost, cost, more_cost) as whole_cost,
           nullif(coalesce(whole_hours, downtime_hours), 0) as booked_hours,
           coalesce(case when is_corrected then scope end, more_corrected_scope) as corrected_scope,
           case when replaced_at is not null then 'renewed' else greatest(scope, more_scope) end as stated_scope
    from numbered anti join followers using (job_no) left join merged using (job_no) left join merged_hours using (job_no)
),
scoped as (
    select *, case when whole_cost > 0 then whole_cost / renewal_cost end as cost_share,
           case when work_type = 'overhaul' then false
                when corrected_scope is not null then corrected_scope = 'mended'
                when component = 'unspecified' then false
                when not is_big_unit then stated_scope is not distinct from 'mended'
                when stated_scope = 'renewed' then coalesce(cost_share < $token_share, false)
                when stated_scope = 'mended' then coalesce(cost_share < $rebuild_share, true)
                else coalesce(cost_share < $renewal_share, work_type = 'failure') end as is_mended,
           is_mended and (work_type = 'replacement' or (
               not minimal_repair and (is_big_unit or coalesce(cost_share < $rebuild_share, true)) and has_renewals)
           ) as is_minor
    from firsts left join known_groups using (group_id) left join group_rules using (group_id)
    left join renewal_costs using (group_id)
)
select job_no as event_id, asset_id, fleet.asset_class, component, coalesce(position, more_position) as position,
       work_type, work_order_id, reported_at, finished_at as completed_at, occurred_at, renewed_at,
       coalesce(failure_mode, more_failure_mode) as failure_mode,
       case when all_open then 'open' else 'done' end as status,
       whole_cost as cost,
       coalesce(booked_hours,
                case when work_type = 'failure' and finished_at > reported_at
                     then hours_between(reported_at, finished_at) end) as downtime_hours,
       case when booked_hours is not null then 'booked'
            when work_type = 'failure' and finished_at > reported_at then 'elapsed' end as downtime_source,
       scoped.description, 1 + coalesce(more_orders, 0) as orders,
       concat_ws(', ', label, more_labels) as merged_orders, source_file, source_row,
       nullif(concat_ws(' ',
           meaning_note,
           case when closed_late
                then 'The order was closed far later than a repair takes, so its completion is not used.' end,
           case when follow_up_orders > 0 then format(
               'It includes {} raised in the days after it.', counted(follow_up_orders, 'follow-up order')) end,
           case when is_minor and stated_scope is null and corrected_scope is null and cost_share is null
                    then 'Like most repairs of this unit it is taken as minor, so it ends no life.'
                when is_minor then 'By its text or cost it is a minor repair, so it ends no life.'
                when is_mended then 'The part was mended, so it keeps its age.'
                when all_open then 'The order is still open, so the part is not yet new.'
                when stated_scope = 'mended' and corrected_scope is null and component <> 'unspecified'
                    then 'It cost about as much as a renewal, so it counts as one.' end,
           case when not pinned and not is_minor
                then 'It names no position where the asset has several, so it ends no life.' end,
           case when is_stray then 'It is dated long before the other orders, so it begins no life.' end
       ), '') as reason,
       group_id, asset_no, slot_no, pinned,
       not (is_stray or all_open or is_mended) and (
           work_type <> 'failure' or replaced_at is not null or corrected_scope is not null or not minimal_repair
       ) as renews,
       is_minor, coalesce(follow_up_orders, 0) as follow_up_orders, follow_up_cost
from scoped join fleet using (asset_no)
