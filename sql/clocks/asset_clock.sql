-- One row per straight piece of a clock: from `valid_from` on, it shows clock + rate * (hours since `at`).
-- Every clock shows 0 at installation, or at the start of observation where that is unknown.
with pieces as (
    select asset_id, '-infinity'::TIMESTAMP as valid_from, coalesce(first_at, origin) as "at",
           coalesce(first_usage, 0) as clock, coalesce(rate_before, usage_per_hour) as rate
    from clocked_assets
    union all
    select asset_id, read_at, read_at, usage,
           coalesce((lead(usage) over later - usage) / hours_between(read_at, lead(read_at) over later), usage_per_hour)
    from meter_clock join clocked_assets using (asset_id)
    where clocked_assets.clock = 'meter' and unit = age_unit
    window later as (partition by asset_id order by read_at)
),
zeros as (
    select clocked_assets.asset_id, pieces.clock + rate * hours_between("at", origin) as zero
    from clocked_assets asof join pieces on pieces.asset_id = clocked_assets.asset_id and valid_from <= origin
)
select asset_id, valid_from, "at", clock - zero as clock, rate from pieces join zeros using (asset_id)
