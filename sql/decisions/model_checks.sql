-- One row per class, component and check: those of its life model, and that of its saving.
select asset_class, component, checks.* exclude (group_id)
from (from life_model_checks union all by name from saving_checks) as checks join components using (group_id)
