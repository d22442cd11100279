-- One row per stocked part and what it fits.
select stock.* exclude (sheet_id), source_file from warehouse.stock join sheet_accounts using (sheet_id)
