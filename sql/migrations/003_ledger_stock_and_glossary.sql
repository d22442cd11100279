-- The stored files are read again, which fills the new tables and columns.
delete from mapping;

alter table assets add column status VARCHAR;  -- as the register writes it

alter table work_orders add column labour_hours DOUBLE;
alter table work_orders add column crew VARCHAR;
alter table work_orders add column plan_id VARCHAR;  -- the PM plan that raised the order
alter table work_orders add column due_at TIMESTAMP;

alter table sheets add column complete_as VARCHAR;  -- the pattern of the source that calls it the whole list

alter table work_orders add column has_started BOOLEAN;   -- its status says that work is under way
alter table work_orders add column missing_from VARCHAR;  -- a later export lacks it, and may be the whole list
alter table assets add column missing_from VARCHAR;       -- a later, whole register lacks it

-- One row per asset number that the stored records no longer use.
create table renumberings (site_id VARCHAR, old_id VARCHAR not null, new_id VARCHAR not null, noticed_in VARCHAR);

alter table decisions add column confirm_unusual BOOLEAN;
alter table corrections add column based_on_run VARCHAR;

alter table work_orders add column activity_code VARCHAR;
alter table work_orders add column part_given BOOLEAN;  -- a column or the settings give its component, and not its text
alter table work_orders add column type_given BOOLEAN;  -- a rule or a correction in the settings gives its type

-- One row per word of an engineer on a phrase, an activity code or an ID prefix.
create table glossary (
    sheet_id BIGINT, source_row BIGINT, term VARCHAR, term_kind VARCHAR, component VARCHAR, work_type VARCHAR,
    asset_class VARCHAR, withdraw BOOLEAN, decided_on TIMESTAMP, decided_by VARCHAR, note VARCHAR, based_on_run VARCHAR
);

-- Whether `asset_id` came from a column of locations.
alter table assets add column is_location BOOLEAN;
alter table work_orders add column is_location BOOLEAN;

-- One row per stocked part and what it fits.
create table stock (
    sheet_id BIGINT, source_row BIGINT, part_number VARCHAR, component VARCHAR, asset_class VARCHAR,
    quantity_per_job DOUBLE, unit_cost DOUBLE, lead_time_days DOUBLE, on_hand DOUBLE, on_order DOUBLE
);

-- One row per total of order rows: those `read` from a sheet, and those that loading then changed or dropped.
create table order_ledger (outcome VARCHAR, orders BIGINT, cost DECIMAL(38, 4), downtime_hours DECIMAL(38, 13));

alter table set_aside add column cost DOUBLE;
alter table set_aside add column downtime_hours DOUBLE;
