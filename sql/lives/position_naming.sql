-- One row per group whose orders name a position. Where most orders, and ten or more, name none, fitting by position
-- would drop most failures, so the component is taken as one whole.
with named as (
    select group_id, sum(n) as named, min(position) as one_position, count(distinct position) as positions
    from named_positions group by group_id
),
unnamed as (
    select group_id, count(*) as unnamed
    from whole_orders join known_groups using (asset_class, component) semi join named using (group_id)
    where position is null group by group_id
)
select group_id, coalesce(unnamed >= 10 and unnamed > named, false) as taken_whole,
       positions > 1 and not taken_whole as several,
       case when positions = 1 and unnamed is null then one_position end as sole_position
from named left join unnamed using (group_id)
