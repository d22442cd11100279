-- One row per class and component, with the clock of its ages. Hours are on the clock of most of the class's assets,
-- and running hours that are worked out from the register count as a meter's.
with classes as (
    select asset_class, avg((clock = 'calendar')::INTEGER) as on_calendar from assets where in_service group by all
)
select group_id, coalesce(on_calendar < 1, true) as has_meters,
       if(if(age_unit = 'hours', on_calendar > 0.5, calendar_hours(age_unit) is not null), 'calendar', 'meter')
           as age_clock
from advised_intervals left join classes using (asset_class)
