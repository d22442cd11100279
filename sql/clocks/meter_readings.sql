-- One row per meter reading, in order. Two readings at one instant are an old meter's last and a new one's first.
-- An asset that is read in both km and miles keeps the commoner.
with other_units as (
    select asset_id, unit from meters where unit in ('km', 'miles') group by asset_id, unit
    qualify row_number() over (partition by asset_id order by count(*) desc, unit) > 1
)
select *,
       dense_rank() over (order by asset_id, unit) as meter_no,
       row_number() over (order by asset_id, unit, read_at, reading desc) as reading_no,
       (case unit when 'hours' then 1 when 'km' then 200 when 'miles' then 125 end)::DOUBLE as max_rate
from meters semi join observed using (asset_id) anti join other_units using (asset_id, unit)
