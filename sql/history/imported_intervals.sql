-- One row per approved plan that can be given in days. Rounding down never passes the approved interval.
select plan_id, asset_number, site_id, component, short_text, approved_interval, age_unit,
       greatest(floor(interval_days + 1e-6), 1)::BIGINT as days
from approved_plans
where interval_days < 100 * 365
order by asset_id, component, plan_id
