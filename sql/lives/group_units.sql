-- One row per group: the one unit of its fit, which is the unit that holds most of its failures.
with offered as (
    select group_id, unit as age_unit, sum(count) filter (failed) as failures, sum(count) as lives
    from named_lifetimes join known_groups using (asset_class, component) group by all
    union all
    select group_id, age_unit, coalesce(failures, 0), 0
    from known_groups join class_units using (asset_class)
    left join (select group_id, count(*) filter (work_type = 'failure') as failures
        from events group by all) using (group_id)
)
select group_id,
       coalesce(first(age_unit order by failures desc nulls last, lives desc, age_unit), 'hours') as age_unit,
       -- Orders that never name a component whose lifetimes come from a file are not a record of its survival.
       any_value($site_has_orders and (has_orders or not has_lifetimes)) as is_recorded
from known_groups
left join (select group_id, age_unit, nullif(sum(failures), 0) as failures, sum(lives) as lives
    from offered group by all) using (group_id)
group by group_id
