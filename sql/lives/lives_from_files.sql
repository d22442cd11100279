-- One row per row of a lifetimes file, numbered on from `lives`. It is added there, to save copying those.
select (select coalesce(max(life_id), 0) from lives)
           + row_number() over (order by group_id, age, failed, entry_age, age_lower, count, unit, stress, failure_mode)
               as life_id,
       asset_class, component, age, entry_age, count, unit as age_unit, failed, failure_mode, stress,
       case when failed and age_lower < age then greatest(age_lower, entry_age) end as age_lower,
       case when failed then 'failure' else 'suspension' end as ended_by, true as age_known, false as in_service,
       case when unit <> group_units.age_unit
           then 'Its age is in another unit than the fit of its group.' end as reason,
       reason is null as used, group_id, false as is_observed
from named_lifetimes join known_groups using (asset_class, component) join group_units using (group_id)
