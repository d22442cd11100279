-- One row per usable life, tested or in service, of a group with an accelerated test.
select group_id, age, failed, entry_age, age_lower, count, stress
from lives anti join (from stressed_lives where unusable is not null) using (life_id)
where used and group_id in (select group_id from stressed_lives where unusable is null)
order by group_id, age, life_id
