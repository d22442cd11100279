-- The stored files are read again, which fills the new columns.
delete from mapping;

alter table assets add column status VARCHAR;  -- as the register writes it

alter table work_orders add column labour_hours DOUBLE;
alter table work_orders add column crew VARCHAR;
alter table work_orders add column plan_id VARCHAR;  -- the PM plan that raised the order
alter table work_orders add column due_at TIMESTAMP;
