-- One row per registered asset. One retired after `as_of` is still in service.
select assets.* replace (case when retired_at <= $as_of::TIMESTAMP then retired_at end as retired_at), source_file
from warehouse.assets join sheet_accounts using (sheet_id)
