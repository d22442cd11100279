-- One row per class and component: the advice, with the engineers' word on it.
select *, 'proposed' as approval, null::DOUBLE as approved_interval,
       case when trusted then held_interval end as working_interval
from advised_intervals
order by group_id
