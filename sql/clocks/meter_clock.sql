-- One row per meter and instant: its usage so far. Where a class has both km and miles, it is measured in one.
with readings as (
    select * from meter_readings join meter_usage using (reading_no) join observed
        using (asset_id) where usage is not null
),
distances as (
    select asset_class, coalesce(any_value(case when age_unit in ('km', 'miles')
        then age_unit end), min(unit)) as distance
    from readings left join class_rules using (asset_class) where unit in ('km', 'miles') group by asset_class
),
converted as (
    select asset_id, read_at,
           case when unit in ('km', 'miles') then distance else unit end as common_unit,
           usage * case when common_unit = unit then 1 when unit = 'miles' then 1.609344 else 1 / 1.609344 end as usage
    from readings left join distances using (asset_class)
)
select asset_id, read_at, max(usage) as usage, common_unit as unit from converted group by all
