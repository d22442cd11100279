-- One row per breakdown within its asset's record. One that opens the record says nothing of the asset's rate.
select assets.asset_no, epoch(started_at) / 86400 as day from breakdowns join numbered_assets as assets using (asset_id)
where started_at > observed_from and started_at <= observed_until
