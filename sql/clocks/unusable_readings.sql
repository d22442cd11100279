-- One row per meter reading that cannot be used, for `quarantine`.
select source_file, source_row, 'meters' as kind, rule,
       format('{}, row {}: {} The row was set aside; {}.', source_file, source_row, cause, fix) as message,
       concat_ws(',', asset_id, local_time(read_at), reading, unit) as record
from (
    select * exclude (meter_no, reading_no, max_rate, usage, restarted), 'impossible_meter_reading' as rule,
           format('{} {} on {} does not fit the readings of {} before and after it.',
                  reading, unit, local_date(read_at), asset_id) as cause,
           'correct the reading and export again' as fix
    from meter_readings join meter_usage using (reading_no) where usage is null
    union all by name
    select *, 'other_meter_unit' as rule,
           format('it is in {}, and other readings of {} are in {}.', unit, asset_id, if(unit = 'km', 'miles', 'km')) as cause,
           'give them all in one unit and export again' as fix
    from meters semi join observed using (asset_id) anti join meter_readings using (asset_id, unit)
    where unit in ('km', 'miles')
    union all by name
    select *, 'unknown_asset' as rule, format('no register or work order has the asset {}.', asset_id) as cause,
           'add it to the register or correct its name' as fix
    from meters anti join observed using (asset_id) anti join register using (asset_id)
)
