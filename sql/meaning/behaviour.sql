-- One row per type code of {orders}, with the shares that behaviour.py describes.
with orders as (
    select coalesce(work_type, '') as code, asset_id, reported_at::DATE as day, description,
           coalesce(downtime_hours > 0, false) as has_downtime,
           coalesce(regexp_matches(lower(priority), $urgent), false) as is_urgent
    from {orders}
    where rule is null
),

-- An asset may have several plans, which are regular one by one. Their texts tell them apart.
series as (
    select distinct code, asset_id, 'asset' as split, null as text, day from orders
    union all
    select distinct code, asset_id, 'text', description, day from orders where description is not null
),

gaps as (
    select code, split, day - lag(day) over run as gap, lag(day) over run - lag(day, 2) over run as gap_before
    from series
    window run as (partition by code, asset_id, split, text order by day)
),

-- Random arrivals match within 15% about one time in twelve. Gaps under five days match by rounding alone.
regularity as (
    select code, count(*) as pairs, avg((abs(gap - gap_before) <= 0.15 * greatest(gap, gap_before))::INTEGER) as share
    from gaps
    where greatest(gap, gap_before) >= 5 and gap_before is not null
    group by code, split
    having pairs >= 6
),

counts as (
    select code, count(*) as orders, count_if(has_downtime) as stops, count_if(is_urgent) as urgent
    from orders
    group by code
)

select
    code,
    (select max(share) from regularity where regularity.code = counts.code and pairs >= 0.2 * orders) as periodic,
    stops / orders as downtime,
    (sum(stops) over () - stops) / nullif(sum(orders) over () - orders, 0) as others_downtime,
    urgent / orders as urgent,
    (sum(urgent) over () - urgent) / nullif(sum(orders) over () - orders, 0) as others_urgent
from counts
