-- One row per asset: when its failures would have been recorded. That is no earlier than its class joined the records.
select first_observed.* replace (greatest(observed_from, gap_until) as observed_from)
from first_observed left join (from record_gaps where kind = 'before') using (asset_class)
