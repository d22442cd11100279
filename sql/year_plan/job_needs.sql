-- One row per class and component: what a job on it takes, and what is at stake.
select
    asset_class, component, crew, labour_hours, needs_shutdown,
    planned_cost, failure_cost, planned_cash, failure_cash, planned_downtime_hours,
    group_needs.consequence, group_needs.consequence in ('safety', 'environment') as is_safety
from group_needs
left join components using (asset_class, component)
