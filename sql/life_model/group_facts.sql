-- One row per class and component: its textbook fit, its accelerated test's life at the use stress, and its counts.
with tests as (from tested_lives where isfinite(shape + scale + log_shape_sd + log_scale_sd)),
-- Effects are not looked for among lives that are known only to an interval, or were tested under stress.
inexact as (select distinct group_id from lives where age_lower is not null or stress is not null)
select components.asset_class, components.component, components.age_unit, group_id, is_remainder,
       dense_rank() over (order by components.asset_class) - 1 as class_no,
       fits.distribution::VARCHAR as distribution, fits.shape, fits.scale, coalesce(fits.threshold, 0) as threshold,
       weibull_shape, weibull_scale, fit_p_value, ks_distance, group_id in (from inexact) as is_inexact,
       operating_time::DOUBLE as operating_time, observed_failures::DOUBLE as recorded_failures,
       unplaced_failures::DOUBLE as unplaced_failures,
       tests.shape as test_shape, tests.scale as test_scale, log_shape_sd as test_log_shape_sd,
       log_scale_sd as test_log_scale_sd, correlation as test_correlation
from components left join textbook_fits as fits using (group_id) left join tests using (group_id)
order by group_id
