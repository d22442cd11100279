-- One row per open detection: today's point.
select local_date(as_of()) as recorded_on,
       asset_id, asset_class, component, position, parameter, risk_rank, failure_probability, risk,
       case when risk is null then 'The risk was unknown, or is on another row of the same job.' end as reason
from risk_ranking
