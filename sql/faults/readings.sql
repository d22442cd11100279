-- One row per reading, numbered in order. A stint is the time between two of fault_ends, and is cut into spells at
-- each second normal reading in a row. A spell holds at most one detection.
with in_stints as (
    select judged.* exclude (repeats_differ), coalesce(fault_ends.moment, -(1::BIGINT << 62)) as stint, under_repair_until
    from judged_readings as judged
    asof left join fault_ends on fault_ends.series_id = judged.series_id and fault_ends.moment < judged.moment
),
first_normal as (
    select series_id, stint, min(moment) as normal_from from in_stints
    where under_repair_until is not null and not in_alarm group by all
),
-- An alarm read while the failed part is still in place tells nothing new.
of_working_parts as (
    select * exclude (under_repair_until, normal_from) from in_stints left join first_normal using (series_id, stint)
    where not in_alarm or under_repair_until is null or inspected_at > under_repair_until or moment > normal_from
),
numbered as (
    select *, row_number() over by_time - 1 as reading_no,
           coalesce(lag(series_id) over by_time <> series_id or lag(stint) over by_time <> stint, true) as opens_stint,
           not opens_stint and not in_alarm and not lag(in_alarm) over by_time as second_normal
    from of_working_parts
    window by_time as (order by series_id, moment)
)
select *, max(case when opens_stint then reading_no end) over so_far as stint_start,
       max(case when opens_stint or second_normal then reading_no end) over so_far as spell_start
from numbered
window so_far as (order by reading_no rows unbounded preceding)
order by reading_no
