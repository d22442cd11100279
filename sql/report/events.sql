-- The events of one class and component, or of one asset among them, with the age at which each ended a life.
with own_lives as (
    select event_id, max(age) as age, any_value(age_unit) as age_unit, bool_and(age_known) as age_known,
           bool_or(used) as used
    from lives
    where asset_class = $asset_class and component = $component and ($asset_id is null or asset_id = $asset_id)
    group by event_id
)
select asset_id, position, work_type, occurred_at, orders, merged_orders, description, renews, reason,
       age, age_unit, age_known, used
from events
left join own_lives using (event_id)
where asset_class = $asset_class and (component = $component or component is null)
  and ($asset_id is null or asset_id = $asset_id)
order by occurred_at desc, event_id
