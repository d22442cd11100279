-- One row per order row, with its category and whether it counts in the totals. A view.
-- A replacement that the lives take as a failure's repair is corrective work, and joins that failure's breakdown.
with repairs as (
    select asset_id, unnest(string_split(merged_orders, ', ')) as label, occurred_at as failed_at
    from events where work_type = 'failure' and orders > 1
    union all
    select asset_id, work_order_id, occurred_at from events where work_type = 'failure' and work_order_id is not null
        and work_order_id in (select work_order_id from corrected_orders where work_type = 'replacement')
),
repair_rows as (
    select sheet_id, source_row, 'replacement' as work_type, max(failed_at) as failed_at
    from corrected_orders as orders join sheet_accounts using (sheet_id)
    join repairs on repairs.asset_id = orders.asset_id
        and label = coalesce(work_order_id, concat(source_file, ':', source_row))
    where work_type = 'replacement' and abs(hours_between(failed_at, reported_at)) <= 30 * 24
    group by all
),
typed as (
    select orders.* exclude (asset_class), failed_at, is_planned_repair,
           work_type = 'failure' and is_planned_repair is not true as is_failure,
           case when is_failure then reported_at else coalesce(completed_at, reported_at) end as occurred_at
    from corrected_orders as orders
    left join (select *, true as is_planned_repair from planned_repairs) using (sheet_id, source_row)
    left join repair_rows using (sheet_id, source_row, work_type)
)
select typed.*, asset_class,
       case when is_failure or failed_at is not null then 'corrective'
            when work_type = 'ignore' then 'routine' else 'planned' end as category,
       case when assets.asset_id is null then 'outside_service'
            when is_open and not is_failure then 'open'
            when work_type <> 'ignore' and (occurred_at >= retired_at + interval 1 day
                or (occurred_at < installed_at and local_date(occurred_at) < local_date(installed_at)))
                then 'outside_service'
            when occurred_at >= (select records_cut from cut_off) then 'after_records_end'
            else 'published' end as outcome
from typed left join assets using (asset_id)
