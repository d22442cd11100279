-- One row: where the records end, and the failures of inspected components within the horizon.
select greatest((select max(inspected_at) from named_inspections), (select max(occurred_at) from events)), count(*)
from events semi join inspected_series as series on series.asset_id = events.asset_id
    and (series.component = events.component or 'unspecified' in (series.component, events.component))
where work_type = 'failure' and occurred_at > $cutoff and occurred_at <= $horizon_end
