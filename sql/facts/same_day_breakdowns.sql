-- One row: the breakdowns, and those that may repeat another. They share its asset and date, and have neither a time
-- of day nor booked downtime to tell them apart.
with days as (
    select count(*) as stops from breakdowns
    where is_local_midnight(started_at) and downtime_source is distinct from 'booked'
    group by asset_id, started_at
)
select (select count(*) from breakdowns) as breakdowns, coalesce(sum(stops - 1), 0) as doubtful, max(stops) as most
from days
