-- One row per job that was listed and is not needed tonight, with the cause.
with jobs as (
    select before.* replace (asset_keys.key as asset_id, utc_time(opened_at) as opened_at), name_keys.key as component_key,
           work_key in (select work_key from done_orders) as is_done,
           exists (from keyed_jobs as job where (job.asset_id, job.task, job.component_key)
                                              = (asset_keys.key, before.task, name_keys.key)) as has_successor,
           exists (from assets) as are_assets_known
    from issued_jobs as before
    anti join keyed_jobs using (work_key)
    join asset_keys using (asset_id)
    left join name_keys on name = component
),

renewals as (
    select work_key, max(renewed_at) as renewed_at
    from jobs
    join (from last_renewals join name_keys on name = component) as part
        on part.asset_id = jobs.asset_id and part.key = jobs.component_key and (part.position != jobs.position) is not true
    -- A published time may have been cut to the second.
    where (renewed_at < opened_at + interval 1 second) is not true
    group by all
)

select
    jobs.*,
    case
        when $records_stopped then 'stopped'
        when asset.retired_at is not null then 'retired'
        when is_done then 'done'
        when renewed_at is not null and task in ('replace', 'repair') then 'renewed'
        when task = 'repair' then 'recovered'
        when task = 'replace' and last_seen_at is not null then 'silent'
        when asset.asset_id is null and are_assets_known then 'unknown'
        when task = 'replace' and asset.asset_class != jobs.asset_class then 'moved'
        when task = 'replace' and advice.approval = 'rejected' then 'rejected'
        when task = 'replace' and advice.approval = 'proposed' and $require_approval then 'unapproved'
        when task = 'replace' and advice.held_interval is not null and advice.working_interval is null then 'weak'
        when has_successor then 'succeeded'
    end as cause,
    case cause
        when 'stopped' then 'The records have stopped, as records_end says, so no work is issued.'
        when 'retired' then 'The asset is out of service.'
        when 'done' then 'Its order was completed.'
        when 'renewed' then format('The part failed or was renewed on {}.', local_date(renewed_at))
        when 'recovered' then 'The fault is no longer open, though no repair is on record.'
        when 'silent' then format('The records stop on {}, so it is not known whether the work is still needed.',
                                  local_date(last_seen_at))
        when 'unknown' then 'The asset is no longer in the records.'
        when 'moved' then format('The asset moved from the class {} to {}, where no interval calls for this job.',
                                 jobs.asset_class, asset.asset_class)
        when 'rejected' then 'The interval was rejected.'
        when 'unapproved' then 'The interval is not approved.'
        when 'weak' then 'The advice is weak or fails a check, so it makes no work until it is approved.'
        when 'succeeded' then 'The record that it followed has changed, so another job takes its place.'
        else 'The records no longer call for the work.'
    end as explanation
from jobs
left join renewals using (work_key)
left join unwatched_parts as unwatched on unwatched.asset_id = jobs.asset_id and unwatched.component = jobs.component
left join assets as asset on asset.asset_id = jobs.asset_id
left join pm_intervals as advice on advice.asset_class = jobs.asset_class and advice.component = jobs.component
