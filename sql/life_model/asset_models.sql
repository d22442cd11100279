-- One row per asset: its breakdowns a day, and what a breakdown of its class is in terms of the parts' failures.
-- Minor repairs make breakdowns that end no life, and one stop can end several.
with stops as (select asset_class, count(*) as breakdowns from watched_breakdowns join numbered_assets using (asset_no) group by all),
failures as (
    select lives.asset_class, count(*) filter (wears) as of_wear, count(*) filter (not wears) as others
    from lives join life_models using (group_id) where failed and is_observed and asset_id is not null group by all
),
counts as (
    select asset_class, coalesce(breakdowns, 0) as stops, coalesce(of_wear, 0) as of_wear, coalesce(others, 0) as others
    from stops full join failures using (asset_class)
)
select asset_id, asset_rates.*,
       coalesce(least(nullif(stops, 0) / nullif(of_wear + others, 0), 1), 1) as breakdowns_per_wear_out,
       coalesce(1 - of_wear / nullif(greatest(stops, of_wear + others), 0), 0) as share_without_wear,
       nullif(others, 0) / nullif(stops, 0) as failures_without_wear
from numbered_assets join asset_rates using (asset_no) left join counts using (asset_class)
