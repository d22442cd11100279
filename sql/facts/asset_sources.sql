-- One row per asset: where its downtime comes from. One that never broke down follows its site.
with own as (select asset_id, min(downtime_source) as own_source from breakdowns group by asset_id)
select asset_id, if(own.asset_id is null, min(own_source) over (), own_source) as downtime_source
from assets left join own using (asset_id)
