-- One row per asset, as published.
select asset_id, asset_class, installed_at, retired_at, operating_hours_per_year, criticality,
       coalesce(clocked_assets.downtime_cost_per_hour, class_rules.downtime_cost_per_hour) as downtime_cost_per_hour,
       location, description, registered,
       case when $site_has_orders and observed_from <= observed_until
           then observed_from end as observed_from,
       case when $site_has_orders and clocked_assets.observed_from <= observed_until
           then observed_until end as observed_until,
       in_service, silent, clock, clocked_assets.age_unit, usage_per_hour,
       nullif(concat_ws(' ',
           case when left_by is not null then format(
               '{}, so it is taken as retired at its last record.',
               if(left_by = 'status', 'The register calls it out of service', 'It has left the register')) end,
           case when not registered then 'In no register, so observed from its first order.' end,
           case when silent and registered
               then format('No order since {}: check that it is still in service.', local_date(last_record_at))
                when silent then format('No order since {}, so its lives end there.', local_date(last_record_at)) end,
           case when not $site_has_orders then 'The site has no work orders, so nothing was observed.'
                when clocked_assets.observed_from > clocked_assets.observed_until
                    then 'It was not in service while failures were recorded.' end
       ), '') as reason
from clocked_assets left join class_rules using (asset_class)
order by asset_id
