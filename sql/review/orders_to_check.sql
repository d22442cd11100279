-- One row per doubtful order, for the review workbook. An order is one failure's worth of its group's evidence, so it
-- matters as much as a failure of that group costs. Orders that an engineer has answered are left out.
with typical as (
    select asset_class, component, median(age) as median_age
    from lives where failed and age_known and used group by all having count(*) >= 5
),
early as (
    select distinct event_id from lives join typical using (asset_class, component)
    where failed and age_known and age < median_age / 20
),
named_classes as (select distinct asset_class from components where component <> 'unspecified'),
doubted as (
    select *, case
        when event_id in (from early) then 'It failed very soon after a renewal. Is it a second order for the same job?'
        when component = 'unspecified' and asset_class in (from named_classes) then 'It names no component.'
        when work_type = 'overhaul' and reason is not null then 'It is read as renewing every part of the asset.'
        when work_type = 'failure' and not renews and status = 'done'
            then 'It is read as a repair that left the old part in place.' end as doubt
    from events
),
class_costs as (select asset_class, avg(failure_cost) as class_cost from components group by all),
weighed as (
    select doubted.*, coalesce(failure_cost, class_cost) as at_stake
    from doubted
    left join (select asset_class, component, failure_cost from components) using (asset_class, component)
    left join class_costs using (asset_class)
    anti join (from decision_log where outcome = 'in_force') as log
        on log.asset_id = doubted.asset_id and log.work_order_id = doubted.work_order_id
    -- The words of corrected_note(): published results have no macros.
    where doubt is not null and not contains(coalesce(doubted.reason, ''), 'An engineer corrected this order.')
    qualify row_number() over (partition by source_file, source_row order by event_id) = 1
)
select work_order_id, asset_id, asset_class, reported_at, description, doubt, work_type, component
from weighed
-- Each class and doubt shows its first 25 before any shows more.
order by (row_number() over (partition by asset_class, doubt order by at_stake desc, reported_at desc, event_id) - 1) // 25,
         at_stake desc nulls last, reported_at desc, event_id
