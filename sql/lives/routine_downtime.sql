-- One row per piece of routine work that stopped its asset: it renews nothing, but a spare ran meanwhile.
select asset_id, reported_at, completed_at, downtime_hours
from corrected_orders where work_type = 'ignore' and not is_open and downtime_hours > 0
