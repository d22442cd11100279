-- One row per fault of a kind that has an open one. A band's two sides are two kinds. Running hours count from as_of.
select fault_no, route_id, side, stint_start, first_past_alarm_no, last_no, alarm_limit, failure_limit,
       ended_by = 'open' as is_open, ended_by = 'failure' as failed, ended_hours as ended
from faults join fault_times using (fault_no)
where side is not null and ended_by <> 'cleared'
qualify bool_or(is_open) over (partition by route_id, side)
order by route_id, side, fault_no
