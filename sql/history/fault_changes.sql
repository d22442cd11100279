-- One row per fault that opened or closed since the last run, came first, or has another repair date.
with jobs_now as (
    select
        asset_id, key, coalesce(position, '') as place, min(component) as component,
        string_agg(parameter, ', ' order by parameter) as parameters,
        min(risk_rank) as risk_rank,
        max(relative_risk) as relative_risk,
        min(local_date(detected_at)) as detected_on,
        min(local_date(repair_by)) as repair_by
    from risk_ranking join name_keys on name = component
    group by all
),

jobs_before as (
    select
        asset_id, key, coalesce(position, '') as place, min(component) as component,
        string_agg(parameter, ', ' order by parameter) as parameters,
        min(risk_rank) as risk_rank,
        min(repair_by::DATE) as repair_by
    from (select before.* replace (coalesce(former_ids.asset_id, before.asset_id) as asset_id)
          from previous_risk_ranking as before left join former_ids on former_id = before.asset_id)
    join name_keys on name = component
    group by all
),

jobs as (
    select
        asset_id || ' / ' || coalesce(now.component, before.component) || rtrim(' ' || place) as subject,
        before.parameters as previous_parameters,
        now.parameters,
        before.risk_rank as previous_rank,
        now.risk_rank,
        now.relative_risk,
        before.repair_by as previous_repair_by,
        now.repair_by,
        now.detected_on
    from jobs_now as now
    full join jobs_before as before using (asset_id, key, place)
),

moved as (
    select
        subject, 'open_fault' as field, previous_parameters as previous, parameters as "current",
        case
            when previous_parameters is null then format('A fault was detected on {}.', detected_on)
            when parameters is null then 'The fault is no longer open: the component failed, was renewed or reads normal.'
            else 'Other parameters are now in alarm.'
        end as reason,
        if(parameters is null, 'closed', 'fault') as kind, -coalesce(risk_rank, previous_rank) as stake
    from jobs
    where previous_parameters is distinct from parameters

    union all
    select subject, 'risk_rank', previous_rank::VARCHAR, '1', 'It is now the first thing to repair.', 'fault', -1
    from jobs
    where risk_rank = 1 and previous_rank is distinct from 1
        -- Two faults that are all but level change places by chance.
        and (previous_rank is null or not exists (from jobs where previous_rank = 1 and relative_risk > $level_risk))

    union all
    select
        subject, 'repair_by', previous_repair_by::VARCHAR, repair_by::VARCHAR,
        case
            when repair_by is null then 'No date can be given any more.'
            when previous_repair_by is null then 'A date can now be given.'
            when repair_by < previous_repair_by then 'The fault is more urgent than it was.'
            else 'The fault is less urgent than it was.'
        end,
        if(repair_by < previous_repair_by or previous_repair_by is null, 'fault', 'closed'), -risk_rank
    from jobs
    where previous_parameters is not null and parameters is not null
        and previous_repair_by is distinct from repair_by
        -- A job that is already due has each run's own date.
        and coalesce(abs(repair_by - greatest(previous_repair_by, local_date(as_of())))
                     > greatest(1, $wait_share * (repair_by - local_date(as_of()))) or previous_repair_by is null, true)
)

select *, 'risk_ranking' as source_table from moved
