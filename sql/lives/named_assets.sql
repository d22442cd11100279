-- One row per asset that the register or an order names, numbered in order of asset_id.
with ordered as (
    select asset_id,
           min(reported_at) as first_record_at,
           max(greatest(reported_at, completed_at)) as last_record_at,
           count(*) as records,
           arg_max(asset_class, (reported_at, asset_class)) filter (asset_class is not null) as asset_class
    from corrected_orders
    group by asset_id
)
select row_number() over (order by asset_id)::INTEGER as asset_no,
       asset_id,
       coalesce(class_names.name, 'unclassified') as asset_class,
       register.sheet_id is not null as registered,
       installed_at, retired_at, operating_hours_per_year, criticality, downtime_cost_per_hour, location, description,
       left_by, first_record_at, last_record_at, coalesce(records, 0) as records,
       nullif(hours_between(first_record_at, last_record_at), 0) / nullif(records - 1, 0) as mean_gap_hours
from register
full join ordered using (asset_id)
left join class_names on class_names.written = coalesce(register.asset_class, ordered.asset_class)
