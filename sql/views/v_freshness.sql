-- One row per site, with the age of its results and records.
with files as (
    select site, max(newest_record_at) as newest_record_at,
           max(newest_record_at) filter (where kind = 'work_orders') as newest_order_at
    from source_files group by site
)
select run.site, run.as_of, currency, timezone, run.run_id,
       floor((extract(epoch from now()) - extract(epoch from run.as_of)) / 86400
             + coalesce(utc_offset_hours, 0) / 24)::BIGINT as days_since_run,
       newest_record_at, newest_order_at, records_start, records_end,
       (select count(*) from quarantine where quarantine.site = run.site) as rows_set_aside,
       (select count(*) from notices where notices.site = run.site and level = 'warning') as warnings
from records_period as run
left join site_info on site_info.site = run.site
left join files on files.site = run.site
