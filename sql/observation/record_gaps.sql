-- One row per stretch in which a class, or the site if that is NULL, has no orders though it should: see gaps.py.
with dated as (
    select fleet.asset_class,
           case when work_type = 'failure' then reported_at else coalesce(completed_at, reported_at) end as moment
    from corrected_orders join (select asset_id, asset_class from fleet) as fleet using (asset_id)
),
by_class as (
    select asset_class, moment::DATE as day, min(moment) as first_at, max(moment) as last_at
    from dated where moment between $records_start::TIMESTAMP and $records_until::TIMESTAMP group by all
),
-- One row per class and day with an order of any type, and the same for the whole site, whose class is NULL.
order_days as (
    select asset_class, min(first_at) as first_at, max(last_at) as last_at
    from by_class group by grouping sets ((asset_class, day), (day))
),
site as (select min(first_at) as site_first_at, max(last_at) as site_last_at from order_days),
-- A long silence leaves a whole month empty, so the classes that have orders in every month need no closer look.
busy as (
    select asset_class from order_days cross join site where asset_class is not null
    group by asset_class, site_first_at, site_last_at
    having count(distinct date_trunc('month', first_at)) > date_diff('month', site_first_at, site_last_at)
),
paced as (
    select asset_class, first_at, last_at, lead(first_at) over in_order as next_at,
           row_number() over in_order as day_no,
           count(*) over whole as days, min(first_at) over whole as began_at, max(last_at) over whole as ended_at,
           hours_between(min(first_at) over before, first_at) / nullif(count(*) over before - 1, 0) as pace_before,
           hours_between(next_at, max(first_at) over after) / nullif(count(*) over after - 1, 0) as pace_after
    from order_days anti join busy using (asset_class)
    window whole as (partition by asset_class), in_order as (partition by asset_class order by first_at),
           before as (in_order rows $pace_days preceding),
           after as (in_order rows between 1 following and $pace_days following)
),
-- Parts that were all new together are quiet for a while, so a class's ends are judged against its shortest life.
usual_lives as (
    select asset_class, min(slots * hours / events) as life_hours
    from (select group_id, count(*) as events, hours_between(min(occurred_at), max(occurred_at)) as hours
          from events group by group_id having count(*) >= 5)
    join (select group_id, count(*) as slots from slots where pinned group by group_id) using (group_id)
    join known_groups using (group_id)
    group by asset_class
),
installations as (
    select asset_class, median(coalesce(installed_at, case when registered then '1900-01-01' else first_record_at end))
               as usual_at,
           min(observed_from) as watched_from, max(observed_until) as watched_until
    from first_observed group by asset_class
),
quiet as (
    select asset_class, 'within' as kind, last_at as gap_from, next_at as gap_until,
           greatest(pace_before, pace_after) as pace,
           hours_between(began_at, last_at) as flank_hours
    from paced where next_at is not null and days >= $pace_days
    union all
    select asset_class, 'before', greatest(watched_from, site_first_at), first_at, pace_after,
           hours_between(first_at, ended_at)
    from paced join installations using (asset_class) left join usual_lives using (asset_class) cross join site
    where day_no = 1 and days >= $pace_days and hours_between(usual_at, first_at) > 2 * coalesce(life_hours, 0)
    union all
    select asset_class, 'after', last_at, watched_until, pace_before, hours_between(began_at, last_at)
    from paced join installations using (asset_class) left join usual_lives using (asset_class) cross join site
    where next_at is null and days >= $pace_days
      and hours_between(last_at, least(site_last_at, watched_until))
          > greatest(life_hours, $least_paces * pace_before, $least_hours)
),
measured as (select *, hours_between(gap_from, gap_until) as hours from quiet),
-- Shutdowns and seasons leave several quiet stretches of much the same length. Lost records do not.
longest as (select asset_class, max(hours, 3) as longest from measured where kind = 'within' group by asset_class),
found as (
    select measured.* from measured left join longest on longest.asset_class is not distinct from measured.asset_class
    where hours > greatest($least_hours, $least_paces * pace, 2 * longest[3])
      and (kind <> 'within' or (
          flank_hours > hours / 4 and not coalesce(longest[2] > 0.75 * longest[1] and hours >= longest[2], false)))
)
select asset_class, kind, gap_from, gap_until,
       asset_class is not null and exists (
           from found as wide
           where wide.asset_class is null and wide.gap_from >= found.gap_from and wide.gap_until <= found.gap_until
             and wide.hours > found.hours / 2) as is_of_site
from found
