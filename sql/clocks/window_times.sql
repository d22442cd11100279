-- One row per asset: the times of its observation, which `windows` has with their clock readings. A view.
select asset_no, asset_id, registered, installed_at, first_record_at, observed_from, observed_until, ended_by, age_unit
from clocked_assets
