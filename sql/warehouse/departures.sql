-- One row per way in which assets have left service or changed their number, with the cases.
with cases as (
    select left_by as how, format('{}, {}', asset_id, if(left_by = 'status', status, 'not in ' || missing_from)) as name
    from register where left_by is not null
    union all
    select if(noticed_in is null, 'set', 'noticed'), if(noticed_in is null, old_id, format('"{}" = "{}"', old_id, new_id))
    from warehouse.renumberings
)
select how, list(name) from cases group by all
