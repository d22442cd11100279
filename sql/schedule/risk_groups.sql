-- One row per class and component: its life model, and how far the parts' own risk may depart from it.
select distribution::VARCHAR as distribution, shape, scale, threshold, asset_class, component, by_mtbf,
       dense_rank() over (order by asset_class) - 1 as class_no, evidence = 'fixed' as is_fixed,
       evidence in ('fixed', 'assumed', 'accelerated') or action = 'replace' as keeps_age
from group_models join (select group_id, asset_class, component, evidence, action from pm_intervals) using (group_id)
order by group_id
