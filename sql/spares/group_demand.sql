-- One row per named component of a class in service: the jobs that will use its parts in a year.
-- Overdue replacements fall in the first month, so only the later months' pace makes up the days that `forecast` lacks.
with ahead as (
    select asset_class, component, any_value(known_from) as known_from, any_value(followed) as followed,
           sum(days order by month) as days, list(days order by month) as month_days,
           sum(expected_failures order by month) as failures,
           list(coalesce(expected_replacements, 0) order by month) as month_replacements
    from forecast where component <> 'unspecified' group by all
),
-- Only where a failure brings a new part that wears, like all the others, is the next one there less likely.
renewing as (
    select group_id, distribution, shape, scale, threshold, early_hazard_after_repair
    from life_models semi join (from pm_intervals where practice <> 'minimal_repair') using (group_id)
    where wears and not parts_differ and coalesce(retained_age_share, 0) = 0
)
select asset_class, component, known_from, followed, month_days, month_replacements, failures * 365 / days as failures,
       list_sum(month_replacements) + list_sum(month_replacements[2:]) * greatest(365 - days, 0) / (days - month_days[1])
           as replacements,
       coalesce(observed_failures + failures_left_out, 0) = 0 as never_failed,
       operating_time / nullif(units_in_service * usage_per_hour, 0) / 8760 as fleet_years,
       observed_failures, units_in_service, usage_per_hour, renewing.* exclude (group_id)
from ahead left join components using (asset_class, component) left join renewing using (group_id)
order by asset_class, component
