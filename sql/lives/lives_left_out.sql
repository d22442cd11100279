-- One row per life that its stress keeps out of the fits and the decisions.
select life_id, coalesce(unusable, why_unused) as why_left_out
from stressed_lives join stress_notes using (group_id)
where why_left_out is not null
