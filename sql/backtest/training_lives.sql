-- One row per life on an asset before the cutoff, and whether a planned replacement ended it.
select group_id, age, entry_age, ended_by in ('replacement', 'overhaul') as planned
from lives where used and asset_id is not null order by all
