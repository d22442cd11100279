-- One row per sheet. Rows that the analysis set aside move from "loaded" to "set aside", in the fullest version.
with listed as (select source_file, count(*) as listed from quarantine group by source_file),
late as (
    select source_file, arg_max(version, (rows_loaded, version)) as version,
           least(listed - sum(rows_set_aside), max(rows_loaded))::BIGINT as n
    from loaded_files join listed using (source_file) group by source_file, listed
)
select loaded_files.* replace (
    rows_loaded - coalesce(n, 0) as rows_loaded, rows_set_aside + coalesce(n, 0) as rows_set_aside)
from loaded_files left join late using (source_file, version)
