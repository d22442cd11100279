-- One row per class: hours, unless the settings say otherwise or most of its assets have a meter in another unit.
with sizes as (select asset_class, count(*) as assets from observed group by asset_class),
metered as (
    select asset_class, unit, count(*) as meters from meter_rates join observed using (asset_id)
    group by asset_class, unit
    qualify row_number() over (partition by asset_class order by meters desc, unit <> 'hours', unit) = 1
)
select asset_class, coalesce(class_rules.age_unit, case when meters >= assets / 2 then unit end, 'hours') as age_unit
from sizes left join metered using (asset_class) left join class_rules using (asset_class)
