-- For each class and component, up to $each lives with the orders that ended them: failures first, the latest first.
with ranked as (
    -- The life's number breaks ties. One integer sorts far faster than three columns.
    select asset_class, component, life_id,
           (failed::BIGINT << 61) + ((coalesce(epoch_ms(ended_at), 0) // 3600000 + 1000000) << 32) + life_id as priority
    from lives
),
chosen as (
    select unnest(arg_max(life_id, priority, $each)) as life_id
    from ranked
    group by asset_class, component
),
shown as (select lives.* from lives semi join chosen using (life_id))
select shown.* replace (nullif(concat_ws(' ', shown.reason, events.reason), '') as reason),
       events.merged_orders, events.description, events.cost
from shown
left join events using (event_id)
order by shown.failed desc, shown.ended_at desc, life_id
