-- One row per component and position that has been renewed.
select asset_id, component, position, max(ended_at) as renewed_at
from lives
where not in_service and not (failed and group_id in (select unnest($minimally_repaired::BIGINT[])))
group by all
