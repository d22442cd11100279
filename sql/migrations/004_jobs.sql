-- The stored files are read again, which fills the new columns.
delete from mapping;

alter table sheets add column complete_as VARCHAR;  -- the pattern of the source that calls it the whole list

alter table work_orders add column has_started BOOLEAN;   -- its status says that work is under way
alter table work_orders add column missing_from VARCHAR;  -- a later export lacks it, and may be the whole list
alter table assets add column missing_from VARCHAR;       -- a later, whole register lacks it

-- One row per asset number that the stored records no longer use.
create table renumberings (site_id VARCHAR, old_id VARCHAR not null, new_id VARCHAR not null, noticed_in VARCHAR);
