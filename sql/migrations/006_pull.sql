-- The stored files are read again, which fills the new columns.
delete from mapping;

-- Whether `asset_id` came from a column of locations.
alter table assets add column is_location BOOLEAN;
alter table work_orders add column is_location BOOLEAN;
