-- One row per failure that counts towards MTBF.
select group_id, windows.asset_id, case when pinned then position end as position, ended_clock as clock, event_id
from clocked_events join windows using (asset_no) join group_units using (group_id)
where work_type = 'failure' and windows.age_unit = group_units.age_unit
  and occurred_at >= observed_from and (registered or occurred_at > first_record_at)
