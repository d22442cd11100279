-- One row per failure that counts towards MTBF.
with later_gaps as (
    select event_id, sum(lost_until_clock - lost_from_clock) as lost
    from clocked_events join clocked_gaps using (asset_no) where occurred_at <= lost_from group by event_id
)
select group_id, windows.asset_id, case when pinned then position end as position,
       ended_clock + coalesce(lost, 0) as clock, event_id
from clocked_events join windows using (asset_no) join group_units using (group_id)
left join later_gaps using (event_id)
where work_type = 'failure' and windows.age_unit = group_units.age_unit
  and occurred_at >= observed_from and (registered or occurred_at > first_record_at)
