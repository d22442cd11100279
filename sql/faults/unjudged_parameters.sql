-- One row per parameter with readings that have neither a finding nor an alarm to be judged by, and were not learnt from.
select parameter, count(*), list(distinct asset_class order by asset_class), parameter in (select parameter from routes where has_alarm)
from routed_inspections join routes using (route_id)
where finding is null and not has_alarm and route_id not in (from learnt_routes) group by parameter order by parameter
