-- One row per decision that moved, numbered by the kind of change and then by what is at stake.
select * exclude (kind, stake),
       row_number() over (order by list_position($kinds, kind), stake desc nulls last, subject, field) as importance
from (from interval_changes union all by name from fault_changes union all by name from system_changes)
