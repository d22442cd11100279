-- One row per order row that ends a life. Planned work that is still open has renewed nothing yet.
select asset_no, named_assets.asset_class, work_type, work_order_id, reported_at, completed_at, is_open,
       case when work_type <> 'overhaul' then coalesce(component_names.name, 'unspecified') end as component,
       case when work_type <> 'overhaul' then position_names.name end as position,
       case when work_type = 'failure' then reported_at else coalesce(completed_at, reported_at) end as occurred_at,
       failure_mode, cost, downtime_hours, work_orders.description, also_renewed, meaning_note, sheet_id, source_row,
       scope, is_corrected,
       -- Either date may have no time, so the whole days of installation and retirement count.
       case when occurred_at < installed_at and local_date(occurred_at) < local_date(installed_at)
                then 'before_installation'
            when occurred_at >= retired_at + interval 1 day then 'after_retirement' end as broken_rule,
       broken_rule is null and (occurred_at > $records_end::TIMESTAMP) is not true as is_used
from typed_orders as work_orders
join named_assets using (asset_id)
left join component_names on component_names.written = work_orders.component
left join position_names on position_names.written = work_orders.position
where work_type = 'failure' or (work_type <> 'ignore' and not is_open)
