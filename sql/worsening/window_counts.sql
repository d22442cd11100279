-- One row per asset that was observed in both of two windows: the last twelve months and the twelve before, or the two
-- halves of shorter records.
with span as (
    select period_end as ends_at, greatest(period_start, period_end - interval 24 months) as earlier_start,
           greatest(period_end - interval 12 months,
                    date_trunc('day', local_time(period_start + to_hours((hours_between(period_start, period_end) / 2)::BIGINT)))
                        - (local_time(period_end) - period_end)) as recent_start
    from group_kpis where level = 'site' and period = 'all'
),
windows as (
    select asset_id, is_recent, greatest(if(is_recent, recent_start, earlier_start), observed_from) as begins,
           least(if(is_recent, ends_at, recent_start), observed_until) as ends, ends_at
    from assets, span, (values (true), (false)) as sides(is_recent)
    where in_service and observed_from is not null
),
lost as (
    select asset_id, is_recent, sum(greatest(hours_between(greatest(lost_from, begins), least(lost_until, ends)), 0)) as lost
    from windows join asset_gaps using (asset_id) group by all
),
months as (
    select asset_id, is_recent, floor(hours_between(started_at, ends_at) / 730) as month_no, count(*) as stops
    from breakdowns join windows using (asset_id)
    where started_at >= begins and started_at < ends
    group by all
),
counts as (select asset_id, is_recent, sum(stops) as stops, sum(stops * stops) as squares from months group by all),
upkeep as (
    select asset_id, is_recent, count(*) as other_jobs from booked_work join windows using (asset_id)
    where category <> 'corrective' and occurred_at >= begins and occurred_at < ends group by all
),
sides as (
    select asset_id, is_recent, coalesce(stops, 0) as stops, coalesce(other_jobs, 0) as other_jobs,
           hours_between(begins, ends) - coalesce(lost, 0) as hours,
           -- Pearson's statistic of the months' counts about their mean, and its degrees of freedom.
           coalesce(squares * ceil(hours / 730) / counts.stops - counts.stops, 0) as scatter,
           if(counts.stops > 0, ceil(hours / 730) - 1, 0) as freedom
    from windows left join lost using (asset_id, is_recent) left join counts using (asset_id, is_recent)
    left join upkeep using (asset_id, is_recent)
)
select asset_id, asset_class, earlier_start, recent_start,
       earlier.stops::BIGINT as earlier_breakdowns, recent.stops::BIGINT as recent_breakdowns,
       earlier.hours as earlier_hours, recent.hours as recent_hours,
       greatest(earlier.scatter, 0) + greatest(recent.scatter, 0) as scatter, earlier.freedom + recent.freedom as freedom
from (from sides where is_recent) as recent join (from sides where not is_recent) as earlier using (asset_id)
join assets using (asset_id), span
where least(earlier.hours, recent.hours) >= $least_hours
  -- A machine that had hardly any of its present upkeep was not yet in use.
  and (recent.other_jobs < $least_jobs or earlier.other_jobs / earlier.hours > $idle_share * recent.other_jobs / recent.hours)
order by asset_id
