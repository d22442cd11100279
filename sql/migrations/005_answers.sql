-- The stored files are read again, which fills the new columns.
delete from mapping;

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
