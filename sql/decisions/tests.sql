-- One row per class and component: its accelerated test's life at the use stress, or NULLs.
with usable as (from tested_lives where isfinite(shape + scale + log_shape_sd + log_scale_sd))
select shape as test_shape, scale as test_scale, log_shape_sd as test_log_shape_sd,
       log_scale_sd as test_log_scale_sd, correlation as test_correlation
from components left join usable using (group_id)
order by group_id
