-- One row per row of a relation, with what its asset's clock showed at a time. `clock_sql` fills in the names.
-- Most clocks are one straight piece, which needs no search by time.
select timed.*, piece.clock + piece.rate * hours_between(piece."at", timed.{time}) as {name}
from (from {relation} as timed anti join metered_assets using (asset_id)) as timed
left join asset_clock as piece using (asset_id)
union all
select timed.*, piece.clock + piece.rate * hours_between(piece."at", timed.{time})
from (from {relation} as timed semi join metered_assets using (asset_id)) as timed
asof left join asset_clock as piece on piece.asset_id = timed.asset_id and piece.valid_from <= timed.{time}
