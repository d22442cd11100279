-- One row per file that has plans which set no interval.
select source_file, count(*) filter (not used) as unused, count(*) as plans
from (select source_file, source_row, bool_or(used) as used from pm_plans group by all)
group by source_file having unused > 0
