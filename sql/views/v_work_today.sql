-- One row per job that is due, overdue ones included.
select jobs.site, jobs.as_of, currency, timezone,
       priority, work_key, task, short_text, jobs.asset_id, jobs.asset_class, component, jobs.position,
       planned_on, due_on, (due_on - jobs.as_of::DATE)::BIGINT as days_to_due,
       approval, work_order_id, done_with, stop_key, failure_probability, expected_loss, horizon_days,
       assets.location, assets.criticality, jobs.reason
from work_list as jobs
left join site_info on site_info.site = jobs.site
left join assets on assets.site = jobs.site and assets.asset_id = jobs.asset_id
where status = 'due'
