-- One row per class and component: today's point.
select local_date(as_of()) as recorded_on,
       asset_class, component, action, recommended_interval, held_interval, age_unit, saving_per_year,
       case when recommended_interval is null then 'No fixed-age replacement was advised.' end as reason
from pm_intervals
