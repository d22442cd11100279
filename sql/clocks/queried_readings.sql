-- One row for `notices`, if any meter's latest reading is held back. Ages and due dates go on from the one before.
with latest as (
    select * from meter_readings join meter_usage using (reading_no)
    qualify reading_no = max(reading_no) over (partition by meter_no)
)
select 'warning' as level, 'meters' as topic,
       format('The latest reading of {} is far off its pace, and is held back ({}{}). Correct it, or let the next reading '
              'confirm it.', counted(count(*), 'meter'),
              array_to_string(list(format('{}: {:,.0f} {} in {}, row {}', asset_id, reading, unit, source_file, source_row)
                                   order by asset_id)[:5], '; '),
              if(count(*) > 5, '; the rest are in quarantine', '')) as message
from latest where usage is null having count(*) > 0
