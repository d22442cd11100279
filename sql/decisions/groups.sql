-- One row per class and component: its life model, its textbook fit, its costs, and today's practice.
with checks as (
    select group_id, list(reason order by "check") filter (not passed) as failed_checks,
           bool_or(not passed and "check" = 'failure_count') as at_odds
    from life_model_checks group by group_id
)
select group_id, components.asset_class, components.component, components.age_unit, units_in_service, usage_per_hour,
       observed_failures, unplaced_failures, planned_cost, failure_cost,
       coalesce('booked_only' in (planned_cost_source, failure_cost_source), false) as booked_only,
       planned_cost_orders, failure_cost_orders, planned_cost_error, failure_cost_error,
       planned_downtime_hours, failure_downtime_hours,
       coalesce(calendar_hours(components.age_unit), 1 / nullif(usage_per_hour, 0)) as hours_per_unit,
       fits.mtbf, fits.distribution as textbook_distribution, fits.shape as textbook_shape, fits.scale as textbook_scale,
       coalesce(fits.threshold, 0) as textbook_threshold, fits.mean_life_at_least, fits.trend,
       coalesce(fits.mixed_modes, false) as mixed_modes, operating_time, is_remainder,
       components.consequence as given_consequence, plan_interval, current_practice.* exclude (group_id),
       model.distribution, model.shape, model.scale, model.threshold, model.evidence, model.reason as basis,
       early_window, early_hazard_after_repair, early_hazard_when_new, retained_age_share,
       sturdy_pace, frail_pace, frail_share, wear_out_failures, own_failures, unaged_failures, shared_failures,
       rework + early_failures as early_failures, weibayes_scale,
       recent_failures, coalesce(failed_checks, []) as failed_checks, coalesce(at_odds, false) as at_odds
from components
left join textbook_fits as fits using (group_id)
left join plan_intervals using (group_id)
left join checks using (group_id)
join life_models as model using (group_id)
join current_practice using (group_id)
order by group_id
