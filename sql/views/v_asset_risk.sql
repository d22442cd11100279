-- One row per asset in service.
with ranked as (
    select site, asset_id, component, expected_failures, expected_loss, failure_probability, overdue,
           row_number() over (partition by site, asset_id order by
               expected_loss desc nulls last, failure_probability desc nulls last, md5(component)) as place
    from pm_schedule
),
parts as (
    select site, asset_id, sum(expected_failures) as expected_failures, sum(expected_loss) as expected_loss,
           max(component) filter (where place = 1 and failure_probability is not null) as riskiest_component,
           max(failure_probability) filter (where place = 1) as riskiest_probability,
           count(*) filter (where overdue) as overdue_parts
    from ranked group by site, asset_id
),
faults as (
    select site, asset_id, count(*) as open_faults, min(risk_rank) as risk_rank
    from risk_ranking where place_in_job = 1 group by site, asset_id
)
select site, assets.as_of, currency, timezone, asset_id, asset_class, location, criticality, horizon_days,
       expected_failures, expected_loss, riskiest_component, riskiest_probability,
       coalesce(overdue_parts, 0) as overdue_parts, coalesce(open_faults, 0) as open_faults, risk_rank
from assets
left join site_info using (site)
left join parts using (site, asset_id)
left join faults using (site, asset_id)
where in_service
