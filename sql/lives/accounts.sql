-- Move the rows that the analysis set aside from "loaded" to "set aside", so that the counts cover the whole run.

insert into source_files by name from loaded_files;
insert into data_quality by name from rule_counts;

update source_files
set rows_loaded = rows_loaded - late.n, rows_set_aside = rows_set_aside + late.n
from (
    select source_file, version, least(listed - counted, most_loaded) as n
    from (select source_file, count(*) as listed from quarantine group by source_file)
    join (select source_file, sum(rows_set_aside) as counted, max(rows_loaded) as most_loaded,
                 arg_max(version, (rows_loaded, version)) as version
          from source_files group by source_file) using (source_file)
) as late
where source_files.source_file = late.source_file and source_files.version = late.version;

insert into data_quality
select source_file, kind, rule, rows_checked, n
from (select source_file, kind, rule, count(*) as n from quarantine group by all)
join (select source_file, sum(rows_read) as rows_checked from source_files group by all) using (source_file)
anti join data_quality using (source_file, kind, rule);
