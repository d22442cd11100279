-- One row per file and check made in loading it.
with files as (select source_file, kind, sum(rows_read)::BIGINT as rows_checked from sheet_accounts group by all),
checks as (
    select source_file, kind, unnest(rules) as rule from sheet_accounts
    union select source_file, kind, rule from open_set_aside
),
failures as (select source_file, kind, rule, count(*) as n from open_set_aside group by all)
select source_file, kind, rule, rows_checked, coalesce(n, 0) as rows_failed
from checks join files using (source_file, kind) left join failures using (source_file, kind, rule)
