-- One row per slot: what all its lives share, and how many lives are numbered before its own.
with own as (select slot_no, count(*) as n from clocked_events group by slot_no),
gaps as (select slot_no, count(*) as n from slot_gaps group by slot_no)
select slots.slot_no, group_id, asset_class, component, position, windows.* exclude (asset_no), is_recorded,
       windows.age_unit = group_units.age_unit as in_unit,
       -- Under minimal repair, failures that went unrecorded changed no age either.
       installed_at is not null and (installed_at >= observed_from or original or minimal_repair) as known_from_new,
       coalesce(sum(1 + coalesce(own.n, 0) + coalesce(overhauls.n, 0) + coalesce(gaps.n, 0)) over earlier, 0)::BIGINT
           as lives_before
from slots join windows using (asset_no) join known_groups using (group_id) join group_rules using (group_id)
join group_units using (group_id)
left join own using (slot_no) left join gaps using (slot_no)
left join own as overhauls on overhauls.slot_no = -slots.asset_no
where pinned
window earlier as (order by slots.slot_no rows between unbounded preceding and 1 preceding)
