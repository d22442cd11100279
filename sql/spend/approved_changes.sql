-- One row per approval in force. Approving the same interval again is no new change, so the first of those counts.
with answers as (
    from decision_log where subject = 'interval' and outcome in ('in_force', 'superseded')
),
standing as (from answers where outcome = 'in_force' and answer = 'approve'),
compared as (
    select answers.*,
           answers.answer = 'approve' and answers.approved_interval is not distinct from standing.approved_interval
               as is_same
    from answers join standing using (asset_class, component)
),
since as (
    select *, max(decided_on) filter (not is_same) over (partition by asset_class, component) as last_other_on
    from compared
)
select asset_class, component, decision_id, decided_on, approved_interval, age_unit
from since
where outcome = 'in_force' or (is_same and (decided_on <= last_other_on) is not true)
qualify row_number() over (partition by asset_class, component order by decided_on, decision_id) = 1
