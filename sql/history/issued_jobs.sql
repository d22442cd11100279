-- One row per key that a scheduler may hold: as the nearest run has it, unless another still had it to do.
select * exclude (was_current) replace (coalesce(task, work) as task), task is not null as has_opened_at
from listed_before
where was_current or work_key in (select work_key from open_orders)
qualify row_number() over (partition by work_key order by status = 'withdrawn', nearness) = 1
