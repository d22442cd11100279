-- One row per order row that was not cancelled. An order completed later is still open, with no cost yet.
with dated as (
    select *, coalesce(completed_at > $as_of::TIMESTAMP, false) as completed_later
    from warehouse.work_orders
    left join renamed_assets on written = asset_id and written_site = coalesce(site_id, '')
    where reported_at <= $as_of::TIMESTAMP and status <> 'cancelled'
)
select sheet_id, source_row, coalesce(renamed, asset_id) as asset_id, asset_class, work_type, work_order_id,
       component, position, failure_mode, reported_at, also_renewed, scope, broke_down, work_key,
       crew, plan_id, due_at, activity_code, part_given, type_given,
       case when not completed_later and labour_hours >= 0 then labour_hours end as labour_hours,
       case when not completed_later then completed_at end as completed_at,
       completed_later or status = 'open' as is_open,
       status = 'open' and (has_started or completed_at <= $as_of::TIMESTAMP or cost > 0) is true as has_started,
       missing_from,
       case when not completed_later then cost end as cost,
       case when not completed_later then downtime_hours end as downtime_hours,
       description,
       case when work_type <> 'ignore' then meaning_note end as meaning_note
from dated
