-- One row per class and component: the advice, with the engineers' word on it.
select advised_intervals.* replace (concat_ws(' ', reason, story) as reason),
       coalesce(decided, 'proposed') as approval, approved_interval,
       case when decided is not null then approved_interval when trusted then held_interval end as working_interval,
       decided_on, decided_by, advised_when_decided, coalesce(advice_moved, false) as advice_moved
from advised_intervals left join verdicts using (group_id)
order by group_id
