-- One row per asset, with the last twelve months beside the twelve before.
select site, recent.as_of, currency, timezone, asset_id, recent.asset_class, recent.location, recent.downtime_source,
       recent.observed_hours, recent.breakdowns, recent.downtime_hours, recent.cost, recent.mtbf_hours, recent.mttr_hours,
       recent.availability, recent.planned_share,
       earlier.observed_hours as previous_observed_hours, earlier.breakdowns as previous_breakdowns,
       earlier.downtime_hours as previous_downtime_hours, earlier.cost as previous_cost,
       earlier.mtbf_hours as previous_mtbf_hours, earlier.mttr_hours as previous_mttr_hours,
       earlier.availability as previous_availability, earlier.planned_share as previous_planned_share
from (select * from asset_kpis where period = 'last_12_months') as recent
left join (select * from asset_kpis where period = 'previous_12_months' and observed_hours > 0) as earlier
    using (site, asset_id)
left join site_info using (site)
