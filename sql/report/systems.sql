-- One row per system: whole systems before their parts, and the most to lose first. A system is doubtful where many of
-- its outages come from parts whose life model is weak or fails a check.
with doubtful_systems as (
    select system_id from system_components semi join {doubted} using (asset_class, component)
    group by system_id having sum(failure_share) > {share}
)
select *, 1 - reliability_with_repair as outage_probability, not top_level as is_part,
       if(system_id in (from doubtful_systems), 'Its outages rest on life models that are weak or fail a check.', null) as doubt
from system_availability
order by top_level is false, expected_lost_production desc nulls last, outage_probability desc nulls last, system_id
