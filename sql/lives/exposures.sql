-- One row per group and asset: the stretch of the asset's clock in which the group's failures were recorded.
select group_id, asset_id, from_clock as clock_start, until_clock as clock_end, count(*) as units
from slot_facts
where in_unit and is_recorded and observed_from <= observed_until
group by all
order by group_id, asset_id
