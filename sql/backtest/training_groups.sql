-- One row per group at the cutoff: whether it had a life model, and the failures behind that.
select components.asset_class, components.component, components.age_unit, scale is not null as has_model, unplaced_rate,
       observed_failures as failures, coalesce(observed_failures / nullif(operating_time, 0), 0) as constant_rate,
       case when evidence = 'fixed' then 'inf'::DOUBLE else greatest(observed_failures, 1) end as known_from
from components join life_models using (group_id)
order by group_id
