-- One row per corrective order row that was raised on an open fault, and does not say that the part broke down.
--
-- An order that names no component counts only if no order ever names the faulty one, or the readings then recover.
with orders as (
    select orders.* exclude (component, position), coalesce(components.key, 'unspecified') as component, positions.key as position
    from orders_on_inspected as orders
    left join part_keys as components on components.written = orders.component
    left join part_keys as positions on positions.written = orders.position
),
raised as (
    select sheet_id, source_row, asset_id, reported_at, alarm_at, alarm.component, coalesce(alarm.position, orders.position) as position
    from orders join alarm_spans as alarm using (asset_id)
    where may_be_planned and reported_at >= alarm_at and (reported_at < open_until) is not false
      and (orders.position <> alarm.position) is not true
      and case when orders.component = alarm.component then true
               when 'unspecified' not in (orders.component, alarm.component) then false
               when alarm.component <> 'unspecified' and alarm.component not in (select component from orders) then true
               else not is_open and next_is_normal and next_at >= reported_at end
)
select distinct sheet_id, source_row
from raised
anti join orders as earlier
    on earlier.asset_id = raised.asset_id and earlier.stopped_at < raised.reported_at and earlier.mended_at >= alarm_at
   and (earlier.work_type = 'overhaul' or earlier.component = raised.component) and (earlier.position <> raised.position) is not true
