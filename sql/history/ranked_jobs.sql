-- One row per job, with its priority, its place and cost, and the window in which moving it costs little.
with jobs as (
    select
        job.*, asset.location,
        case when task in ('replace', 'repair') then needs.planned_cost end as cost,
        coalesce(needs.is_safety, false) as is_safety,
        coalesce(needs.consequence != 'economic', false) as is_limit,
        coalesce(criticality.weight, 1) as weight
    from covered_jobs as job
    left join assets as asset using (asset_id)
    left join criticality_weights as criticality on criticality.criticality = asset.criticality
    left join job_needs as needs on needs.asset_class = job.asset_class and needs.component = job.component
),

-- Only for the order: a job with no costs is given the usual cost of a failure here.
usual as (select coalesce(median(expected_loss / nullif(failure_probability, 0)), 1) as failure_cost from jobs)

select
    jobs.*,
    row_number() over (order by
        status, not is_safety,
        (weight * coalesce(expected_loss, failure_probability * usual.failure_cost))::FLOAT desc nulls last,
        risk_rank nulls last, weight desc, due_on, work_key
    ) as priority,
    due_on - case
        when task = 'repair' then $horizon_days
        else least(floor(coalesce(interval_days, 0) * coalesce(earlier_share, $usual_share)), $horizon_days)
    end::INTEGER as earliest_on,
    due_on + case
        when is_limit then 0
        else least(floor(coalesce(interval_days * later_share, 0)), $horizon_days)
    end::INTEGER as latest_on
from jobs
cross join usual
left join interval_slack using (group_id)
