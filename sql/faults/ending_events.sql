-- One row per event that can end a fault. An order that is still open cannot, unless it says that the part broke down.
from events
where status <> 'open' or exists (
    from corrected_orders as said where said.asset_id = events.asset_id and said.broke_down and said.reported_at >= events.reported_at)
