-- One row per file and check: those that counted their own rows, and those known only from the rows they set aside.
with failed as (select source_file, kind, rule, count(*) as rows_failed from quarantine group by all),
files as (select source_file, sum(rows_read)::BIGINT as rows_checked from loaded_files group by all)
select source_file, kind, rule, rows_checked::BIGINT as rows_checked, rows_failed::BIGINT as rows_failed
from rule_counts
union all
select source_file, kind, rule, rows_checked, rows_failed
from failed join files using (source_file) anti join rule_counts using (source_file, kind, rule)
