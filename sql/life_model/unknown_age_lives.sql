-- The first stretches of assets that are older than the records, in groups with few failures of known age.
-- One row for each band of like stretches, so that a large fleet costs no more than a small one.
with observed as (
    select group_id, asset_id, age, age_known, failed, ended_by in ('replacement', 'overhaul') as planned
    from lives
    where is_observed and group_id in (select unnest($groups::BIGINT[]))
    -- A part of unknown age that is mended, and serves on, is not renewed by its failures as the likelihood assumes.
    qualify not bool_or(not age_known and entry_age > 0) over (partition by group_id)
),
-- Where parts are replaced on purpose, they are younger than failures alone would leave them.
planned_ages as (
    select group_id, coalesce(median(age) filter (planned and age_known), max(age)) as planned_age
    from observed
    group by group_id
    having count(*) filter (planned) > 0.2 * count(*) filter (failed)
),
stretches as (
    select group_id, failed, age as length,
           -- An undated asset is taken as fairly young: too short an interval costs far less than too long a one.
           greatest(clock_start, if(installed_at is null, 0.2 * (clock_end - clock_start), 0)) as served,
           greatest(planned_age - age, 0.1 * planned_age) * if(planned, 1.0, 0.5) as since_planned_work
    from observed
    join assets using (asset_id)
    join exposures using (group_id, asset_id)
    left join planned_ages using (group_id)
    where not age_known and age > 0 and served > 0
),
aged as (select *, least(served, since_planned_work) as asset_age from stretches)
select group_id, failed, count(*)::DOUBLE as count,
       avg(asset_age order by asset_age) as asset_age, avg(length order by length) as length
from aged
group by group_id, failed, round(ln(length) / 0.4), round(ln(1 + asset_age / length) / 0.6)
order by all
