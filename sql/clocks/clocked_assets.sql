-- One row per asset, with its clock: its meter, else calendar time scaled by its operating hours, else calendar hours.
select observed.*, coalesce(meter_rates.unit, 'hours') as age_unit,
       case when meter_rates.unit is not null then 'meter'
            when operating_hours_per_year is not null then 'operating_hours' else 'calendar' end as clock,
       coalesce(rate_after, operating_hours_per_year / 8760, 1) as usage_per_hour,
       coalesce(installed_at, observed_from) as origin, first_at, first_usage, rate_before
from observed
join class_units using (asset_class)
left join meter_rates on meter_rates.asset_id = observed.asset_id
    and meter_rates.unit in (class_units.age_unit, 'hours')
qualify row_number() over (partition by observed.asset_id order by meter_rates.unit = 'hours') = 1
