-- One row per class and component: its plain fit, its costs, and the replacement age that its records show.
with planned as (
    select group_id, count(*) as replacements, quantile_cont(age, [0.25, 0.5, 0.75]) as quartiles
    from lives
    where used and ended_by in ('replacement', 'overhaul')
    group by group_id
),
-- An observed interval is five or more replacements at much the same age, which few parts are left to outlive.
regular as (
    select group_id, any_value(quartiles[2]) as observed_interval
    from planned join lives using (group_id)
    where used and replacements >= 5 and quartiles[1] >= 0.75 * quartiles[2] and quartiles[3] <= 1.25 * quartiles[2]
    group by group_id
    having count(*) filter (age > 1.25 * quartiles[2]) <= 0.25 * any_value(replacements)
)
select group_id, components.asset_class, components.component, components.age_unit, units_in_service, usage_per_hour,
       observed_failures, unplaced_failures, planned_cost, failure_cost,
       coalesce('booked_only' in (planned_cost_source, failure_cost_source), false) as booked_only,
       planned_downtime_hours, failure_downtime_hours,
       coalesce(calendar_hours(components.age_unit), 1 / nullif(usage_per_hour, 0)) as hours_per_unit,
       fits.mtbf, fits.distribution, fits.shape, fits.scale, coalesce(fits.threshold, 0) as threshold,
       fits.weibull_shape, fits.weibull_scale, fits.mean_life_at_least, fits.trend,
       coalesce(fits.mixed_modes, false) as mixed_modes,
       coalesce(replacements, 0) as planned_replacements, observed_interval
from components
left join plain_fits as fits using (group_id)
left join planned using (group_id)
left join regular using (group_id)
order by group_id
