-- One row per system of a published run, as the night's system_blocks held it.
select system_id as name, structure, required, crews, downtime_cost_per_hour, assets as asset_count, top_level,
       array(select member from system_members where system_id = systems.system_id order by member_order) as members,
       case when reliability is null then reason end as problem
from system_availability as systems
