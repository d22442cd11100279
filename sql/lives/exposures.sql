-- One row per group and asset: the stretch of the asset's clock in which the group's failures were recorded.
-- Gaps in the records are closed up by moving what came before them forward, here and in `failure_times`.
with lost as (select asset_id, sum(lost_until_clock - lost_from_clock) as lost from clocked_gaps group by asset_id)
select group_id, asset_id, least(from_clock + coalesce(lost, 0), until_clock) as clock_start, until_clock as clock_end,
       count(*) as units
from slot_facts left join lost using (asset_id)
where in_unit and is_recorded and observed_from <= observed_until
group by all
order by group_id, asset_id
