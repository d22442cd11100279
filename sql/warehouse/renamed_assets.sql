-- One row per written ID and site that the results know by another ID. A blank site is '', so that it can be joined.
select written, coalesce(site_id, '') as written_site, asset_id as renamed from asset_ids where asset_id <> written
