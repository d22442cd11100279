-- One row per event that ends a life: its times, which `clocked_events` has with their clock readings. A view.
select event_id, asset_id, asset_no, group_id, slot_no, pinned, renews, work_type, occurred_at, renewed_at,
       work_order_id, failure_mode, position, status = 'open' as is_open
from events where not is_minor
