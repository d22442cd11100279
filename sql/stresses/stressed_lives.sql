-- One row per life whose stress sets it apart: from the use stress or, without one, from others in its group.
with varied as (
    select group_id
    from lives join stress_rules using (group_id)
    where used and group_id in (select group_id from lives where stress is not null)
    group by group_id, use_stress
    having bool_or(stress <> use_stress)
        or use_stress is null and (min(stress) < max(stress) or count(stress) not in (0, count(*)))
)
select life_id, group_id, count * failed::BIGINT as failures,
       count * (coalesce((age + age_lower) / 2, age) - entry_age) as time,
       case when use_stress is null then 'It has a stress, and no accelerated setting carries it to service.'
            when stress <= lowest_stress then 'Its stress is impossible under the accelerated model.' end as unusable
from lives join stress_rules using (group_id) semi join varied using (group_id)
where used and stress is not null
