-- The site's figures for the period that the report opens on: the last twelve months, unless they hold too few of the
-- breakdowns to tell one machine from another.
from group_kpis
where level = 'site' and period <> 'previous_12_months'
qualify period = if(min(breakdowns) over () < least(10, max(breakdowns) over ()), 'all', 'last_12_months')
