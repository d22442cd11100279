-- One row per life that is fit to use, in no order.
select group_id, life_id, age, failed, entry_age, coalesce(age_lower, 'nan') as age_lower, count::DOUBLE as count,
       coalesce(stress, 'nan') as stress, epoch(started_at - observed_from) as began, failure_mode
from lives left join (select asset_id, observed_from from assets) using (asset_id)
where used
