-- One row per part in service at the cutoff.
select group_id as "group", asset_id, age, coalesce(usage_per_hour, 0) as usage_per_hour,
       distribution, shape, scale, threshold, position
from parts_in_service order by group_id, life_id
