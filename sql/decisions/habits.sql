-- One row per class and component: what the plant does today, as its lives show it.
with planned as (
    select group_id, age, ended_at, row_number() over (partition by group_id order by ended_at desc, life_id) as latest,
           max(ended_at) over (partition by group_id) as last_at
    from lives
    where used and ended_by in ('replacement', 'overhaul')
),
-- Recent is the last eight replacements, or those within half a year of the last where that is more.
recent as (
    select group_id, count(*) as replacements, quantile_cont(age, [0.25, 0.5, 0.75]) as quartiles, min(ended_at) as since
    from planned
    where latest <= 8 or ended_at > last_at - interval 6 month
    group by group_id
),
-- An interval is replacements at much the same age, which few parts are left to outlive. Under five must be closer.
regular as (
    select group_id, any_value(quartiles[2]) as observed_interval
    from (select *, if(replacements >= $moderate, 0.25, 0.08) as spread from recent where replacements >= $least)
    join lives using (group_id)
    where (used or is_observed) and ended_at >= since
      and quartiles[1] >= (1 - spread) * quartiles[2] and quartiles[3] <= (1 + spread) * quartiles[2]
    group by group_id
    having count(*) filter (age > 1.35 * quartiles[2]) <= 0.3 * any_value(replacements)
),
totals as (
    select group_id, count(*) filter (ended_by in ('replacement', 'overhaul')) as planned_replacements,
           count(*) filter (ended_by = 'replacement') as own_replacements,
           count(*) filter (used and ended_by in ('replacement', 'overhaul')) as aged_replacements,
           max(ended_at) filter (ended_by in ('failure', 'replacement', 'overhaul')) as last_event_at
    from lives where is_observed or used group by group_id
),
-- One old part proves little, so the age seen is that which five parts have reached. A row may stand for several.
seen as (
    select group_id, max(age, 5)[-1] as seen_age
    from (select group_id, age from lives where used
          union all select group_id, unnest(repeat([age], least(count, 5) - 1)) from lives where used and count > 1)
    group by group_id
)
select group_id, observed_interval, coalesce(planned_replacements, 0) as planned_replacements,
       coalesce(aged_replacements, 0) as aged_replacements, seen_age, last_event_at,
       nullif(operating_time, 0) / nullif(planned_replacements, 0) as mean_planned_age,
       -- Planned work at no regular age, such as on condition, ends a fair share of the lives.
       coalesce(observed_interval is null and own_replacements >= greatest($least, observed_failures / 3), false) as irregular
from components left join regular using (group_id) left join totals using (group_id) left join seen using (group_id)
