-- Format 2. The stored files are read again, which fills the new columns.
delete from mapping;

-- `site_id` tells apart assets that have one number at several of a CMMS's sites.
alter table assets add column site_id VARCHAR;
alter table work_orders add column site_id VARCHAR;
alter table inspections add column site_id VARCHAR;
alter table meters add column site_id VARCHAR;

-- The register's other columns, by heading.
alter table assets add column attributes MAP(VARCHAR, VARCHAR);

alter table work_orders add column priority VARCHAR;
alter table work_orders add column work_key VARCHAR;
alter table work_orders add column scope VARCHAR;       -- 'renewed' or 'mended', where the text says which
alter table work_orders add column broke_down BOOLEAN;  -- the order says that the part stopped working

alter table inspections add column position VARCHAR;

-- One row per word of an engineer on a class and component. None replaces another here.
create table decisions (
    sheet_id BIGINT, source_row BIGINT, asset_class VARCHAR, component VARCHAR, decision VARCHAR, "interval" DOUBLE,
    age_unit VARCHAR, planned_cost DOUBLE, failure_cost DOUBLE, consequence VARCHAR, decided_on TIMESTAMP,
    decided_by VARCHAR, note VARCHAR, based_on_run VARCHAR
);

-- One row per word of an engineer on one order.
create table corrections (
    sheet_id BIGINT, source_row BIGINT, work_order_id VARCHAR, asset_id VARCHAR, reported_at TIMESTAMP,
    work_type VARCHAR, component VARCHAR, renews BOOLEAN, decided_on TIMESTAMP, decided_by VARCHAR, note VARCHAR
);

-- One row per PM plan in the CMMS.
create table plans (
    sheet_id BIGINT, source_row BIGINT, asset_id VARCHAR, asset_class VARCHAR, "interval" DOUBLE, unit VARCHAR,
    component VARCHAR, plan_id VARCHAR, description VARCHAR, site_id VARCHAR
);
