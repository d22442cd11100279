-- One row per asset: its number and site in the CMMS, for the files that are imported there.
select asset_id, min(asset_number) as asset_number, min(site_id) as site_id from asset_ids group by asset_id
