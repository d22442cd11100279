-- One row: how many replacements and repairs the list had, and how many tonight would issue and withdraw.
-- A job that ends with its order is the usual way of things, as is a whole route of inspections falling due.
select
    count(previous_state) > 0 as has_past,
    count(*) filter (previous_state not in ('to_cancel', 'to_check', 'withdrawn')) as standing,
    count(*) filter (state = 'to_order' and previous_state is distinct from 'to_order') as issued,
    count(*) filter (change = 'withdrawn'
                     and not (state = 'withdrawn' and previous_state in ('ordered', 'in_progress', 'unrecorded'))) as withdrawn
from work_list
where work is not null
