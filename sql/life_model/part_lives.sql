-- One row per life, in no order. Days are from 1970. `place` is the same for the lives of one position on one asset.
-- A life is kept if it was observed, is fit to use or is in service. Those of an accelerated test inform the prior instead.
select group_id, life_id, coalesce(asset_no, -1) as asset_no, hash(group_id, asset_id, position) as place,
       (hash(asset_id) >> 1)::BIGINT as asset, age, entry_age, coalesce(age_lower, 'nan') as age_lower, failed,
       count::DOUBLE as count, coalesce(epoch(started_at) / 86400, 'nan') as started,
       coalesce(epoch(ended_at) / 86400, 'nan') as ended, used, coalesce(age_known, true) as age_known,
       coalesce(is_observed, false) as observed, coalesce(in_service, false) as in_service,
       coalesce(is_observed or used or in_service, false)
           and not (stress is not null and group_id in (select group_id from test_estimates)) as kept
from lives left join (select asset_id, asset_no from numbered_assets) using (asset_id)
