-- One row per component of each asset that a system names: its age, life model, repair times and open fault.
with members as (select * from assets where asset_id in (select member from systems)),
latest_lives as (
    select * from lives semi join members using (asset_id)
    qualify row_number() over (partition by asset_id, group_id, position order by life_id desc) = 1
),
ages as (
    select members.asset_id, life_id, components.group_id, components.component, position, started_at, ended_at,
           case when ended_by in ('as_of', 'end_of_records') then age else 0 end as age,
           case when ended_by in ('as_of', 'end_of_records') then entry_age else 0 end as entry_age,
           coalesce(age_known, false) as age_known, ended_by = 'as_of' as is_current
    from members join components using (asset_class)
    left join latest_lives on latest_lives.asset_id = members.asset_id and latest_lives.group_id = components.group_id
),
-- A fault goes to the position that it names, or else to the oldest. It may be on a component that no order has named.
with_faults as (
    select ages.* exclude (asset_id, component), open_faults.* exclude (asset_id, component, position),
           coalesce(ages.asset_id, open_faults.asset_id) as asset_id,
           coalesce(ages.component, open_faults.component) as component
    from (select ages.*, row_number() over (partition by ages.asset_id, group_id
              order by (ages.position = named.position) is not true, age desc, ages.position) = 1 as takes_fault
          from ages left join open_faults as named using (asset_id, component)) as ages
    full join open_faults on open_faults.asset_id = ages.asset_id and open_faults.component = ages.component and takes_fault
),
downtimes as (
    select group_id, downtime_hours, median(downtime_hours) over (partition by group_id) as usual_hours
    from events where work_type = 'failure' and downtime_hours > 0 and group_id in (select group_id from ages)
),
-- Availability needs the mean, not the median. A wild entry is held to a ratio of the usual.
repair_history as (
    select group_id, count(*) as recorded_repairs, avg(hours order by hours) as mean_repair_hours,
           stddev_samp(ln(greatest(hours, usual_hours / $wild_ratio)) order by hours) as recorded_sigma,
           avg(ln(hours) order by hours) as mean_log_hours, var_pop(ln(hours) order by hours) as log_hours_variance
    from (select group_id, usual_hours, least(downtime_hours, $wild_ratio * usual_hours) as hours from downtimes)
    group by group_id
),
open_repairs as (
    select asset_id, group_id, position, max(reported_at) as down_since
    from events semi join members using (asset_id)
    where work_type = 'failure' and status = 'open'
    group by all
),
fitted_on_assets as (select distinct group_id from lives where used and failed and asset_id is not null)
select parts.asset_id, members.asset_class, parts.component, parts.position, parts.group_id,
       members.retired_at, members.clock, members.age_unit as asset_unit, members.usage_per_hour as asset_usage,
       coalesce(components.age_unit, members.age_unit) as age_unit,
       case when coalesce(components.age_unit, members.age_unit) is not distinct from members.age_unit then 1
            when members.age_unit = 'hours' then 1 / calendar_hours(components.age_unit) end as per_asset_unit,
       coalesce(parts.age, 0) as age, coalesce(parts.entry_age, 0) as entry_age, parts.age_known, parts.is_current,
       coalesce(hours_between(as_of(), parts.started_at), 0) as started_hour,
       coalesce(hours_between(as_of(), parts.ended_at), 0) as ended_hour,
       coalesce(own.distribution, models.distribution) as distribution, coalesce(own.shape, models.shape) as shape,
       coalesce(own.scale, models.scale) as scale, coalesce(own.threshold, models.threshold) as threshold,
       parts.group_id in (from fitted_on_assets) and models.evidence <> 'fixed' as fitted_on_assets,
       models.early_window, models.early_hazard_after_repair, models.early_hazard_when_new, models.retained_age_share,
       components.failures_left_out,
       components.failure_downtime_hours, components.planned_downtime_hours,
       coalesce(recorded_repairs, 0) as recorded_repairs, mean_repair_hours, recorded_sigma,
       mean_log_hours, log_hours_variance,
       hours_between(down_since, as_of()) as hours_in_open_repair,
       hours_between(parts.detected_at, as_of()) as hours_since_detection,
       parts.severity_modifier, parts.mttf_hours, parts.failure_probability,
       parts.repair_hours as fault_repair_hours, parts.repair_by,
       coalesce(own.own_interval, pm_intervals.working_interval) as advised_interval
from with_faults as parts
join members using (asset_id)
left join components on components.group_id = parts.group_id
left join life_models as models on models.asset_class = members.asset_class and models.component = parts.component
left join parts_in_service as own on own.life_id = parts.life_id
left join pm_intervals on pm_intervals.asset_class = members.asset_class and pm_intervals.component = parts.component
left join repair_history on repair_history.group_id = parts.group_id
left join open_repairs on open_repairs.asset_id = parts.asset_id and open_repairs.group_id = parts.group_id
    and open_repairs.position is not distinct from parts.position and down_since >= parts.started_at
order by parts.asset_id, parts.component, parts.position;
