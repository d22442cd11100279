-- One row per row of `totals`, with its places and shares. An item whose credits outweigh its costs has no share.
with amounts as (
    select *, case when cost > 0 then cost end as spent, case when downtime_hours > 0 then downtime_hours end as down
    from totals
),
running as (
    select *, sum(spent) over by_cost as spent_so_far, sum(down) over by_downtime as down_so_far,
           case when spent is not null then row_number() over by_cost end as cost_rank,
           case when down is not null then row_number() over by_downtime end as downtime_rank
    from amounts
    window by_cost as (order by spent desc nulls last, {keys}), by_downtime as (order by down desc nulls last, {keys})
)
select * exclude (spent, down, spent_so_far, down_so_far),
       spent / max(spent_so_far) over () as cost_share,
       case when spent is not null then spent_so_far / max(spent_so_far) over () end as cumulative_cost_share,
       down / max(down_so_far) over () as downtime_share,
       case when down is not null then down_so_far / max(down_so_far) over () end as cumulative_downtime_share
from running
