-- One row per site, class or location, and span. Where any of its assets books downtime, elapsed hours are left out.
-- Assets of one class, location and source of downtime are a cell, and are added up first.
with placed as materialized (
    select asset_id, asset_class, location, downtime_source,
           dense_rank() over (order by asset_class, location, downtime_source) as cell
    from assets join asset_sources using (asset_id)
),
members as (
    select cell, downtime_source, unnest(['site', 'class', 'location']) as level,
           unnest(['all', asset_class, coalesce(location, 'unspecified')]) as name
    from (select distinct * exclude (asset_id) from placed)
),
sourced as materialized (
    select cell, level, name, min(downtime_source) over (partition by level, name) as group_source,
           (downtime_source = group_source) is true as is_alike
    from members where level <> 'location' or (select count(location) > 0 from assets)
),
stretches as (select cell, began, ended, count(*) as assets from watched join placed using (asset_id) group by all),
cells as (
    select cell, span_no, sum(columns(* exclude (cell, span_no, asset_id)))
    from asset_sums join (select asset_id, cell from placed) using (asset_id) group by cell, span_no
    union all by name
    select cell, span_no,
           sum(assets::HUGEINT * shared_us(stretches.began, stretches.ended, spans.began, spans.ended)) as observed_us
    from stretches join kpi_spans as spans on stretches.began < spans.ended and stretches.ended > spans.began
    group by all
),
entries as (
    select level, name, group_source as downtime_source, cells.* exclude (cell, timed, down, observed_down, lost_us),
           if(is_alike, columns(['timed', 'down', 'observed_down', 'lost_us']), 0) as '\0'
    from cells join sourced using (cell)
)
select level, name, downtime_source, span_no, coalesce(sum(columns(* exclude (level, name, downtime_source, span_no))), 0),
       false as is_glimpsed
from entries group by level, name, downtime_source, span_no
