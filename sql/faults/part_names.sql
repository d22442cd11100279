-- One row per way in which the routes, the readings or the orders write a component or a position.
with names (written) as (
    select component from route_settings union select component from orders_on_inspected
    union select position from inspections union select position from orders_on_inspected
)
from names where written is not null
