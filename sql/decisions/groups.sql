-- One row per class and component: its plain fit, its costs, and today's practice.
select group_id, components.asset_class, components.component, components.age_unit, units_in_service, usage_per_hour,
       observed_failures, unplaced_failures, planned_cost, failure_cost,
       coalesce('booked_only' in (planned_cost_source, failure_cost_source), false) as booked_only,
       planned_downtime_hours, failure_downtime_hours,
       coalesce(calendar_hours(components.age_unit), 1 / nullif(usage_per_hour, 0)) as hours_per_unit,
       fits.mtbf, fits.distribution, fits.shape, fits.scale, coalesce(fits.threshold, 0) as threshold,
       fits.weibull_shape, fits.weibull_scale, fits.mean_life_at_least, fits.trend,
       coalesce(fits.mixed_modes, false) as mixed_modes,
       fits.failures::DOUBLE as fitted_failures, fits.fit_p_value, fits.weibull_shape_lower,
       fits.ks_distance, operating_time, is_remainder,
       components.consequence as given_consequence, follow_up_orders, follow_up_cost, plan_interval,
       practice.* exclude (group_id)
from components
left join plain_fits as fits using (group_id)
left join plan_intervals using (group_id)
join practice using (group_id)
order by group_id
