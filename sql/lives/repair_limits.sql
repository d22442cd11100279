-- One row per group: the time beyond which a failure's completion is late paperwork, not repair.
with repairs as (
    select asset_class, component, hours_between(reported_at, completed_at) as hours
    from whole_orders where work_type = 'failure' and completed_at is not null
),
usual as (select asset_class, component, count(*) as n, quantile_disc(hours, 0.5) as hours from repairs group by all),
site as (select least(quantile_disc(hours, 0.5), 5 * 24) as hours from repairs)
select group_id,
       14 * 24 + 3 * case when n >= 3 then usual.hours
           else coalesce(failure_downtime_hours, site.hours) end as limit_hours
from known_groups join group_rules using (group_id) left join usual using (asset_class, component) cross join site
