-- One row per system: today's point.
select local_date(as_of()) as recorded_on,
       system_id, penrose_availability, reliability, reliability_with_repair, availability, simulated_availability,
       case when availability is null then reason end as reason
from system_availability
