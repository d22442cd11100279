-- One row per earlier point of a history table that is kept: those of recent days, and of each month's last run.
select * from query_table($previous)
where recorded_on < local_date(as_of())
qualify recorded_on > local_date(as_of()) - $days::INTEGER
    or (recorded_on > local_date(as_of()) - to_months($months::INTEGER)
        and recorded_on = max(recorded_on) over (partition by last_day(recorded_on)))
