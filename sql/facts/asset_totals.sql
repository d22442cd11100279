-- One row per row of `asset_sums`, with its observed time.
with exposure as (
    select asset_id, span_no, sum(shared_us(watched.began, watched.ended, spans.began, spans.ended)) as observed_us
    from asset_sums join kpi_spans as spans using (span_no) join watched using (asset_id) group by all
)
select asset_sums.*, asset_class, location, downtime_source, coalesce(observed_us, 0) as observed_us
from asset_sums join assets using (asset_id) left join asset_sources using (asset_id)
left join exposure using (asset_id, span_no)
