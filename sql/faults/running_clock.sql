-- One row per straight piece of a metered asset's running time, counted from as_of.
--
-- Usage is turned into hours at the class's usual duty, so that it compares with the calendar hours of assets that have
-- no meter. A fiftieth of it is calendar time: an idle machine's faults grow slowly, and never stand still.
with metered as (
    select asset_id, usage_per_hour, median(nullif(usage_per_hour, 0)) over (partition by asset_class, age_unit) as usual
    from assets semi join metered_assets using (asset_id) semi join named_inspections using (asset_id)
),
pieces as (
    select asset_id, valid_from, "at", 0.98 * clock / usual + 0.02 * hours_between(as_of(), "at") as running,
           0.98 * rate / usual + 0.02 as rate, 0.98 * usage_per_hour / usual + 0.02 as duty
    from asset_clock join metered using (asset_id) where usual > 0
)
select * replace (running - arg_max(running + rate * hours_between("at", as_of()), valid_from)
                      filter (valid_from <= as_of()) over (partition by asset_id) as running)
from pieces
