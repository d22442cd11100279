-- One row per job in the twelve months ahead, deferred ones included.
select jobs.site, jobs.as_of, currency, timezone,
       work_key, task, asset_id, asset_class, component, jobs.position, location, planned_on, due_on,
       shutdown, crew, labour_hours, cash_cost, jobs.deferred, is_safety, added_risk, jobs.reason
from year_plan as jobs
left join site_info on site_info.site = jobs.site
