-- One row per part in service that may have an interval of its own. An approved interval is the same for every part.
select parts.*, working_interval, practice = 'minimal_repair' as minimal, consequence = 'economic' as may_lengthen,
       case when policy in ('cost', 'minimal_repair') and not booked_only then failure_cost / planned_cost end as cost_ratio
from serving_parts as parts join pm_intervals using (group_id)
where rate_ratio <> 1 and working_interval > 0 and policy <> 'block' and approval <> 'approved'
