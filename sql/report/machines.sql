-- One row per asset, with its figures for the report's period: the most downtime first, or else the dearest.
select asset_kpis.*, assets.description, assets.in_service, assets.criticality, assets.reason as asset_reason,
       asset_forecast.expected_failures, asset_forecast.drivers, ranked.doubtful, asset_trends.worsening
from asset_kpis
semi join {period} using (period)
left join assets using (asset_id)
left join asset_forecast using (asset_id)
left join (select asset_id, doubtful from {likeliest}) as ranked using (asset_id)
left join asset_trends using (asset_id)
order by asset_kpis.downtime_source = 'booked' desc nulls last, downtime_hours desc nulls last, cost desc nulls last,
         breakdowns desc, asset_id
