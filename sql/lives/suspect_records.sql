-- One row per doubt about the records, and asset, group or file that it concerns. notices.py has the wording.
with file_rows as (select distinct source_file, asset_class, component, age, failed, unit from named_lifetimes),
marked as (
    select source_file, count(*) over (partition by asset_class, component, age, failed, unit) > 1 as shared
    from file_rows
)
select case when exists (from register) then 'unregistered' else 'no_register' end as doubt, asset_id as name
from assets where not registered
union all
select 'silent_unregistered', asset_id from assets where silent and not registered
union all
select 'silent_registered', asset_id from observed where silent and registered and ended_by = 'as_of'
union all
select 'unplaced_failures', concat_ws(' ', nullif(asset_class, 'unclassified'), component)
from components where unplaced_failures > observed_failures / 5
union all
select distinct 'mixed_units', concat_ws(' ', nullif(asset_class, 'unclassified'), component)
from lives join group_units using (group_id) where lives.age_unit <> group_units.age_unit
union all
select 'overlapping_files', source_file from marked
group by source_file having count(*) >= 3 and avg(shared::INTEGER) > 0.5
