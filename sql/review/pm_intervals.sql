-- One row per class and component: the advice, with the engineers' word on it and what that is expected to cost.
with decided as (from advised_intervals join group_clocks using (group_id) left join approvals using (group_id)),
-- The cost curve is read between the trial intervals on either side of the approved one, and not beyond its ends.
neighbours as (
    select group_id,
           max((trial_interval, expected_cost_rate)) filter (trial_interval <= approved_interval) as below,
           min((trial_interval, expected_cost_rate)) filter (trial_interval > approved_interval) as above
    from (from decided where approved_interval is not null) join pm_cost_curves using (asset_class, component)
    group by group_id
),
priced as (
    select * exclude (below, above),
           case when decided is distinct from 'approved' then null
                when approved_interval is null then run_to_failure_cost_rate
                when abs(approved_interval / recommended_interval - 1) < 1e-6 then cost_rate
                when abs(approved_interval / current_interval - 1) < 1e-6 then current_cost_rate
                else below[2] + (above[2] - below[2]) * ln(approved_interval / below[1]) / ln(above[1] / below[1])
           end as approved_cost_rate
    from decided left join neighbours using (group_id)
)
select * exclude (decided, story, age_per_year, seen_age)
         replace (concat_ws(' ', reason, story) as reason, coalesce(advice_moved, false) as advice_moved),
       coalesce(decided, 'proposed') as approval,
       case when decided is not null then approved_interval when trusted then held_interval end as working_interval,
       -- As for the advice, nothing is claimed from a model in doubt, or from ages that no part has reached.
       case when not trusted then null
            when grounds = 'step' and approved_cost_rate < current_cost_rate
                 and coalesce(approved_interval > seen_age, true) then 0
            else (current_cost_rate - approved_cost_rate) * age_per_year end as approved_saving_per_year
from priced
order by group_id
