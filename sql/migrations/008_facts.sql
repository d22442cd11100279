-- The stored files are read again, which fills the new table and columns.
delete from mapping;

-- One row per total of order rows: those `read` from a sheet, and those that loading then changed or dropped.
create table order_ledger (outcome VARCHAR, orders BIGINT, cost DECIMAL(38, 4), downtime_hours DECIMAL(38, 13));

alter table set_aside add column cost DOUBLE;
alter table set_aside add column downtime_hours DOUBLE;
