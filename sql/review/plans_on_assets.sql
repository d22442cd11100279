-- One row per PM plan, with its asset's class and usage.
select plans.* replace (coalesce(assets.asset_class, plans.asset_class) as asset_class),
       assets.usage_per_hour, case when assets.usage_per_hour > 0 then assets.age_unit end as asset_unit,
       case when plans.asset_id is not null and assets.asset_id is null then 'No record has this asset.'
            when not assets.in_service then 'Its asset is not in service.' end as problem
from plans left join assets using (asset_id)
