-- One row per file of inspections: how many of its readings cannot be judged.
select source_file, 'inspections' as kind, 'parameter_without_settings' as rule, count(*) as rows_checked,
       count(*) filter (finding is null and not has_alarm and route_id not in (from learnt_routes)) as rows_failed
from routed_inspections join routes using (route_id) group by source_file
