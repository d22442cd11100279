-- One row per job and part that cannot come in time. Jobs take what is on hand and on order in turn.
with taken as (
    select asset_id, asset_class, component, position, part_number, needed_on, lead_time_days, on_hand + on_order as held,
           local_date(as_of()) + ceil(lead_time_days)::INT as arrives_on,
           sum(quantity::DECIMAL(18, 6)) over (partition by part_number order by jobs.rowid) as used
    from due_jobs as jobs join stocked_uses using (asset_class, component)
    where needed_on < arrives_on and on_hand is not null
)
select asset_id, asset_class, component, position, part_number, needed_on, arrives_on,
       format('Part {} cannot arrive in time: {}, and one ordered today comes on {}.', part_number,
              if(held > 0, 'too few are left on hand and on order', 'none is on hand or on order'), arrives_on) as reason
from taken where used > held
