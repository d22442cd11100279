-- One row per crew and week, with its load and its capacity.
select weeks.site, weeks.as_of, currency, timezone, crew, week, jobs, labour_hours, capacity_hours
from crew_load as weeks
left join site_info on site_info.site = weeks.site
