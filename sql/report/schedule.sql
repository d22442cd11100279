-- One row per component with a replacement date: those overdue by their chance of failing, then the rest by date.
select pm_schedule.*, coalesce(approval, 'proposed') as approval
from pm_schedule
left join (select asset_class, component, approval from pm_intervals) using (asset_class, component)
where due_at is not null or overdue
order by overdue desc, case when overdue then failure_probability end desc, due_at, asset_id, component, position
