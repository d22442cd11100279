-- One row per replacement and repair that the analysis calls for, however far off.
with replacements as (
    select
        'replace' as task, part.asset_id, part.asset_class, part.component, part.position,
        renewal.renewed_at as opened_at, renewal.renewed_at,
        local_date(part.due_at) as due_on,
        part.failure_probability,
        part.expected_loss,
        advice.approval, advice.group_id,
        coalesce(part.held_interval, advice.working_interval) / nullif(asset.usage_per_hour, 0) / 24 as interval_days,
        concat_ws(' ', 'Replace', part.component, part.position) as title,
        'The component reaches its replacement age.' as reason
    from pm_schedule as part
    join pm_intervals as advice using (asset_class, component)
    left join assets as asset on asset.asset_id = part.asset_id
    left join last_renewals as renewal
        on renewal.asset_id = part.asset_id
        and renewal.component = part.component
        and renewal.position is not distinct from part.position
    where part.due_at is not null
        and advice.working_interval is not null
        and (advice.approval = 'approved' or not $require_approval)
),

repairs as (
    select
        'repair' as task, asset_id, min(asset_class) as asset_class, component, position,
        min(detected_at) as opened_at,
        min(local_date(repair_by)) as due_on,
        max(failure_probability) as failure_probability,
        max(expected_loss) as expected_loss,
        min(risk_rank) as risk_rank,
        concat_ws(' ', 'Repair', component, position) || ': ' || string_agg(parameter, ', ' order by parameter) as title,
        'Open fault: ' || string_agg(parameter, ', ' order by parameter) || '.' as reason
    from risk_ranking
    group by asset_id, component, position
),

component_renewals as (select asset_id, component, min(renewed_at) as renewed_at from last_renewals group by all)

select * from replacements
union all by name
select * from repairs left join component_renewals using (asset_id, component)
