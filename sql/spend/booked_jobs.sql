-- One row per job and component, with its money and hours, and one per event, which counts failures as the lives do.
-- Elapsed hours stand in only on a site that books no breakdown's downtime.
with site as (select bool_or(is_booked) filter (category = 'corrective') as books_downtime from booked_work),
jobs as (
    select asset_id, name as component, category, min(occurred_at) as occurred_at, sum(cost) as cost,
           nullif(sum(downtime_hours) filter (is_booked or not books_downtime), 0) as downtime_hours
    from booked_work join component_names on written is not distinct from component cross join site
    group by job_id, asset_id, name, category
),
entries as (
    select *, true as is_job from jobs
    union all by name
    select asset_id, coalesce(component, 'overhaul') as component, occurred_at,
           case when work_type <> 'failure' then 'planned' when is_minor then 'minor' else 'failure' end as kind
    from events
)
select entries.* exclude (occurred_at), asset_class, local_date(occurred_at) as day,
       coalesce(occurred_at between observed_from and observed_until, false) as is_observed
from entries join assets using (asset_id)
