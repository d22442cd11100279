-- One row per class in service. `fleet_years` is its time on record, in years of today's fleet.
with unnamed as (select asset_class, observed_failures as unnamed_failures from components where component = 'unspecified')
select asset_class, coalesce(any_value(unnamed_failures), 0) as unnamed_failures,
       sum(hours_between(observed_from, observed_until)::DECIMAL(18, 3))::DOUBLE / 8760 / count(*) filter (in_service)
           as fleet_years,
       avg(downtime_cost_per_hour order by downtime_cost_per_hour) filter (in_service) as downtime_cost_per_hour
from assets left join unnamed using (asset_class)
group by asset_class having bool_or(in_service)
order by asset_class
