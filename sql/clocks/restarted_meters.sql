-- One row for `notices`, if any meter began again.
select 'info' as level, 'meters' as topic,
       format('Meters rolled over or were swapped {}, such as that of {}; usage was carried across.',
              counted(count(*), 'time'), min(asset_id)) as message
from meter_readings join meter_usage using (reading_no) where restarted having count(*) > 0
