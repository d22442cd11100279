-- One row per origin, class, component and category: the next year's work, if it goes on as the records show.
-- Terms are summed as decimals, which come out the same in any order.
select origin, asset_class, component, category,
       sum(try_cast(cost * weight * growth * scale as DECIMAL(38, 6)))::DOUBLE as cash,
       sum(try_cast(lost * weight * scale as DECIMAL(38, 6)))::DOUBLE as lost
from past_work join year_weights using (years_back) join asset_scales using (origin, asset_id)
group by all
