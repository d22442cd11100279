-- One row per key that a scheduler may hold: as the nearest run has it, unless another still had it to do.
-- A run of a release that published no `state` or `task` shows them in its other columns.
select
    * exclude (was_current) replace (
        coalesce(task, work) as task,
        coalesce(state, case
            when status = 'withdrawn' then if(work_order_id is null, 'withdrawn', 'to_cancel')
            when work_order_id is not null then 'ordered'
            when done_order_id is not null then 'unrecorded'
            when done_with is not null then 'joined'
            else if(status = 'due', 'to_order', 'later') end) as state,
        least(changed_on, local_date(as_of())) as changed_on),
    state is not null or (task is not null and status != 'withdrawn') as has_opened_at
from listed_before
where was_current or work_key in (select work_key from open_orders)
qualify row_number() over (partition by work_key order by status = 'withdrawn', nearness) = 1
