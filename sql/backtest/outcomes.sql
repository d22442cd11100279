-- One row per job in an earlier ranking: what first befell its component within the horizon.
with first_events as (
    select risk_rank, arg_min(work_type, (occurred_at, work_type)) as work_type
    from fault_ends join inspected_series as series using (series_id)
    join earlier_ranking as job on job.asset_id = series.asset_id and job.component = series.component
        and coalesce(job.position = series.position, true)
    where occurred_at > $cutoff and occurred_at <= $horizon_end
    group by all
),
retired as (select distinct asset_id from inspected_series where retired_at <= $horizon_end)
select risk_rank::DOUBLE as risk_rank, failure_probability, ttfe_probability,
       coalesce(work_type = 'failure', false) as failed,
       not failed and (work_type is not null or asset_id in (from retired)) as repaired
from earlier_ranking left join first_events using (risk_rank)
order by risk_rank
