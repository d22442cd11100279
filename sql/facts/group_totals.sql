-- One row per site, class or location, and span. Where any of its assets books downtime, elapsed hours are left out.
with members as (
    select asset_id, downtime_source, unnest(['site', 'class', 'location']) as level,
           unnest(['all', asset_class, coalesce(location, 'unspecified')]) as name
    from assets join asset_sources using (asset_id)
),
sourced as materialized (
    select asset_id, level, name, min(downtime_source) over (partition by level, name) as group_source,
           (downtime_source = group_source) is true as is_alike
    from members where level <> 'location' or (select count(location) > 0 from assets)
),
stretches as (select level, name, began, ended, count(*) as assets from watched join sourced using (asset_id) group by all),
exposure as (
    select level, name, span_no,
           sum(assets::HUGEINT * shared_us(stretches.began, stretches.ended, spans.began, spans.ended)) as observed_us
    from stretches join kpi_spans as spans on stretches.began < spans.ended and stretches.ended > spans.began
    group by all
),
entries as (
    select level, name, span_no, asset_sums.* exclude (asset_id, span_no, timed, down, observed_down, lost_us),
           if(is_alike, columns(['timed', 'down', 'observed_down', 'lost_us']), 0) as '\0'
    from asset_sums join sourced using (asset_id)
    union all by name from exposure
),
sums as (
    select level, name, span_no, coalesce(sum(columns(* exclude (level, name, span_no))), 0)
    from entries group by level, name, span_no
)
from sums join (select distinct level, name, group_source as downtime_source from sourced) using (level, name)
