-- One row per asset whose stored orders are, in the sheet {orders}, on one asset that had none.
with gone as (
    select records.*, source_file, count(*) over (partition by site_id, asset_id) as stored
    from warehouse.work_orders as records join warehouse.sheets using (sheet_id)
    where asset_id not in (select asset_id from {orders} where asset_id is not null)
        and (source_file = $file or newest_record_at <= $newest::TIMESTAMP)
),
arrived as (
    from {orders}
    where rule is null and asset_id not in (select asset_id from warehouse.work_orders where asset_id is not null)
),
pairs as (
    select gone.site_id, gone.asset_id as old_id, arrived.asset_id as new_id, stored, true as by_number
    from gone join arrived using (work_order_id)
    where gone.reported_at::DATE = arrived.reported_at::DATE and gone.site_id is not distinct from arrived.site_id
    union all
    -- Orders with no number are recognised only in their own file, saved again.
    select gone.site_id, gone.asset_id, arrived.asset_id, stored, false
    from gone join arrived using (reported_at, type_code)
    where gone.work_order_id is null and source_file = $file and gone.site_id is not distinct from arrived.site_id
        and (gone.completed_at, gone.description, gone.component, gone.cost)
            is not distinct from (arrived.completed_at, arrived.description, arrived.component, arrived.cost)
),
moves as (
    select site_id, old_id, new_id, count(*) as moved, min(stored) as stored, bool_and(by_number) as by_number
    from pairs group by all
),
-- An order or two that were booked to the wrong asset are no renumbering.
histories as (
    from moves
    where if(by_number, moved >= 5 or (moved >= 2 and 2 * moved >= stored), moved >= 3 and moved >= 0.9 * stored)
        or (moved = stored and old_id in (select asset_id from warehouse.assets where missing_from is not null))
    qualify count(*) over (partition by site_id, old_id) = 1 and count(*) over (partition by site_id, new_id) = 1
)
select site_id, old_id, new_id
from histories
-- A register that lists both knows them as two assets.
where not exists (
    from warehouse.assets as old join warehouse.assets as new using (sheet_id)
    where old.asset_id = old_id and new.asset_id = new_id)
order by all
