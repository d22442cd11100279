-- One row per job, numbered in order. A view, since a row number costs far more than a rowid.
select *, rowid + 1 as job_no from sorted_jobs
