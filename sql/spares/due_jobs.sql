-- One row per part with an open fault or a replacement that makes work, in the order in which they need their spares.
with faults as (
    select asset_id, asset_class, component, position, repair_by as due_at, true as is_fault
    from risk_ranking where place_in_job = 1
),
replacements as (
    select asset_id, asset_class, component, position, due_at, false as is_fault
    from pm_schedule as part semi join (from forecast where followed) using (asset_class, component)
    where due_at is not null and not exists (
        from faults where (faults.asset_id, faults.component) = (part.asset_id, part.component)
            and coalesce(faults.position = part.position, true))
)
select asset_id, asset_class, component, position, is_fault, greatest(local_date(due_at), local_date(as_of())) as needed_on
from (from faults union all from replacements)
where due_at is not null
order by needed_on, not is_fault, due_at, asset_id, component, position
