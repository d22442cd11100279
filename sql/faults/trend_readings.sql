-- One row per reading with a value.
select reading_no, asset_id, value, inspected_at from readings join inspected_series using (series_id) where value is not null
