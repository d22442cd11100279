-- One row per fault of a kind that has an open one. A band's two sides are two kinds. Hours count from as_of.
select fault_no, route_id, side, stint_start, first_past_alarm_no, last_no, alarm_limit, failure_limit,
       ended_by = 'open' as is_open, ended_by = 'failure' as failed, hours_between(as_of(), coalesce(ended_at, as_of())) as ended
from faults
where side is not null and ended_by <> 'cleared'
qualify bool_or(is_open) over (partition by route_id, side)
order by route_id, side, fault_no
