-- One row per ID that a renumbered asset may have had in earlier results.
select distinct left(asset_id, length(asset_id) - length(asset_number)) || old_id as former_id, asset_id
from warehouse.renumberings join asset_ids
    on written = new_id and (asset_ids.site_id != renumberings.site_id) is not true
