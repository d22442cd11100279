-- One row per row of a relation, with its asset's running hours from as_of at a time. `running_sql` fills in the names.
select timed.*, hours_between(as_of(), {time}) as {name} from {relation} as timed anti join running_clock using (asset_id)
union all
select timed.*, piece.running + piece.rate * hours_between(piece."at", {time})
from (from {relation} semi join running_clock using (asset_id)) as timed
asof join running_clock as piece on piece.asset_id = timed.asset_id and piece.valid_from <= {time}
