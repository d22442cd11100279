-- One row per job: an order and a component that it renews, with a believable completion and a slot. A view.
with checked as not materialized (
    select * replace (case when not closed_late then completed_at end as completed_at)
    from (
        select whole_orders.*, group_id,
               -- A long repair is believed where the order books downtime to match.
               work_type = 'failure' and coalesce(
                   hours_between(reported_at, completed_at) > greatest(limit_hours, 2 * downtime_hours), false)
                   as closed_late
        from whole_orders left join known_groups using (asset_class, component)
        left join repair_limits using (group_id)
    )
),
further_parts as (
    select distinct asset_no, group_id, 'replacement' as work_type, work_order_id, reported_at, completed_at,
           false as is_open, position, coalesce(completed_at, reported_at) as occurred_at, description, sheet_id,
           source_row, false as closed_late, false as is_corrected,
           'The text of an order for another component says that this was replaced too.' as meaning_note
    from (select * exclude (group_id, component), component as main, unnest(also_renewed) as written
          from checked where not is_open and also_renewed is not null)
    join (select written, name as component from component_names) using (written)
    join known_groups using (asset_class, component)
    where component <> main
),
every_job as (
    select * exclude (asset_class, component, also_renewed) from checked
    union all by name select * from further_parts
)
select every_job.*,
       coalesce(named.slot_no, other.slot_no, -every_job.asset_no) as slot_no,  -- an overhaul belongs to its asset
       coalesce(named.pinned, other.pinned, true) as pinned
from every_job
left join (select slot_no, group_id, asset_no, pinned, written as position
           from slots join named_positions using (group_id, position) where by_position) as named
    using (group_id, asset_no, position)
left join (from slots where not by_position) as other using (group_id, asset_no)
