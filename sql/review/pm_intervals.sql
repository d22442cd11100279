-- One row per class and component: the advice, with the engineers' word on it.
select advised_intervals.* replace (concat_ws(' ', reason, story) as reason), age_clock,
       coalesce(decided, 'proposed') as approval,
       approvals.* exclude (group_id, decided, story) replace (coalesce(advice_moved, false) as advice_moved),
       case when decided is not null then approved_interval when trusted then held_interval end as working_interval
from advised_intervals join group_clocks using (group_id) left join approvals using (group_id)
order by group_id
