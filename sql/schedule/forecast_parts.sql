-- One row per part in service, in no order, with just what its forecast needs.
select parts.* exclude (asset_id, asset_class, component, position, age_unit, drivers, started_at, cycle_started_at,
                        calendar_due_at),
       asset_no, case when frailty_moves then daily_rate * failures_without_wear end as daily_failures
from parts_in_service as parts join asset_models using (asset_id)
