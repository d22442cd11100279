-- One row per figure that sql/lives/booked_means.sql leaves out.
with ceilings as (
    select group_id, kind, measure, believable_ceiling(amount) as ceiling
    from event_figures('events') group by all having max(amount) > ceiling
)
select event_id, measure, asset_id, asset_class, component, merged_orders as orders, occurred_at, amount, ceiling, source_file, source_row
from event_figures('events') join ceilings using (group_id, kind, measure) join events using (event_id)
where amount > ceiling
