-- One row per PM plan.
select plans.* exclude (sheet_id, site_id), source_file from warehouse.plans join sheet_accounts using (sheet_id)
