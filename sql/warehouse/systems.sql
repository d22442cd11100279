-- One row per row of a systems file.
select systems.* exclude (sheet_id) replace (coalesce(renamed, member) as member), source_file
from warehouse.systems join sheet_accounts using (sheet_id)
left join renamed_assets
    on written = member and written_site = '' and member not in (select system_id from warehouse.systems)
order by source_file, source_row
