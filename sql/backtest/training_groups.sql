-- One row per group at the cutoff: its life model, and the failures behind it.
select distribution::VARCHAR as distribution, shape, scale, threshold, asset_class, component, age_unit,
       observed_failures as failures, coalesce(observed_failures / nullif(operating_time, 0), 0) as constant_rate,
       case when evidence = 'fixed' then 'inf'::DOUBLE else greatest(observed_failures, 1) end as known_from
from components join forecast_models using (group_id) join (select group_id, evidence from life_models) using (group_id)
order by group_id
