-- One row per row of `asset_sums`, with its observed time.
with exposure as (
    select asset_id, span_no, sum(shared_us(watched.began, watched.ended, spans.began, spans.ended)) as observed_us
    from asset_sums join kpi_spans as spans using (span_no) join watched using (asset_id) group by all
)
select asset_sums.*, asset_class, location, downtime_source, coalesce(observed_us, 0) as observed_us,
       -- Seen only from its first order to its last, a few days apart: that says nothing of how long it runs between stops.
       (silent and not registered and hours_between(observed_from, observed_until) < 30 * 24) is true as is_glimpsed
from asset_sums join assets using (asset_id) left join asset_sources using (asset_id)
left join exposure using (asset_id, span_no)
