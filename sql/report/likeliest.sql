-- One row per asset whose breakdowns are forecast, the most first. A forecast is doubtful where most of it comes from
-- the wear of parts whose life model is weak or fails a check.
with doubted as (
    select asset_id, sum(expected_failures order by expected_failures) as in_doubt
    from {parts} semi join (from life_models where shape <> 1) using (asset_class, component)
    where doubtful
    group by asset_id
)
select asset_id, expected_failures, drivers, coalesce(in_doubt > {share} * expected_failures, false) as doubtful,
       asset_id in (select asset_id from risk_ranking) as has_fault
from asset_forecast left join doubted using (asset_id)
where expected_failures > 0
order by expected_failures desc, asset_id
