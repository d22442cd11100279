-- One row per meter reading, in order. Two readings at one instant are an old meter's last and a new one's first.
select *,
       dense_rank() over (order by asset_id, unit) as meter_no,
       row_number() over (order by asset_id, unit, read_at, reading desc) as reading_no,
       (case unit when 'hours' then 1 when 'km' then 200 when 'miles' then 125 end)::DOUBLE as max_rate
from meters semi join observed using (asset_id)
