-- One row per term, for the review workbook. A site that books no cost, or no downtime, is shown none.
select * replace (
    nullif(cost, 0) as cost, nullif(downtime_hours, 0) as downtime_hours, nullif(unnamed_failures, 0) as unnamed_failures,
    nullif(unnamed_cost, 0) as unnamed_cost, nullif(unnamed_hours, 0) as unnamed_hours)
from frequent_terms
order by term_kind, rank
