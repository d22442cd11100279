-- One row per asset that had a part in service at the cutoff: its usage then, and how long it was watched afterwards.
select asset_id, max(earlier_parts.usage_per_hour) as usage_then,
       max(observed_until) filter (observed_until > $cutoff) as followed_until, hours_between($cutoff, followed_until) as hours
from assets join earlier_parts using (asset_id) group by asset_id
