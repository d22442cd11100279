-- One row per slot and gap in its records. A part that is seldom renewed probably came through, and keeps its age.
with rates as (
    select group_id, any_value(renewals) / nullif(sum(hours_between(observed_from, observed_until)), 0) as per_hour
    from slots join windows using (asset_no)
    join (select group_id, count(*) filter (renews) as renewals from clocked_events group by group_id) using (group_id)
    where pinned and observed_from < observed_until and exists (from clocked_gaps)
    group by group_id
)
select slot_no, lost_from, lost_until, lost_from_clock, lost_until_clock,
       coalesce(per_hour * hours_between(lost_from, lost_until) > 0.2, false) as loses_age
from slots join clocked_gaps using (asset_no) left join rates using (group_id)
where pinned
