-- One row per stretch of days in which an asset was watched (1), or in which the records have a gap (-1).
-- An asset that fell silent was not known to be gone at the time, so its first quiet months count.
select asset_no, epoch(observed_from) / 86400 as span_from,
       epoch(if(silent and not registered, observed_until + interval 90 day, observed_until)) / 86400 as span_until,
       1.0::DOUBLE as span_sign
from numbered_assets where observed_from is not null
union all
select assets.asset_no, epoch(lost_from) / 86400, epoch(lost_until) / 86400, -1
from asset_gaps join numbered_assets as assets using (asset_id)
order by all
