-- One row per class, component and parameter.
select *, pf_interval_hours / 2 / 24 as inspection_interval_days from route_history left join censored_means using (route_id)
