-- One row per class: the class of the last run that it is compared with. For a new name, that is where most of its
-- assets were.
with moves as (
    select now.asset_class, before.asset_class as origin, count(*) as assets
    from assets as now join previous_assets as before using (asset_id)
    where now.asset_class not in (select asset_class from previous_assets)
    group by now.asset_class, before.asset_class
    qualify row_number() over (partition by now.asset_class order by count(*) desc, before.asset_class) = 1
)
select asset_class, coalesce(origin, asset_class) as origin, origin is not null as is_renamed, assets
from (select asset_class from pm_intervals union select asset_class from moves) left join moves using (asset_class)
