-- One row per text, activity code or asset, and reading of it, with the orders behind it. Long numbers in a text are
-- masked, and only the texts with most at stake are kept.
with sources as (
    select 'phrase' as term_kind, regexp_replace(left(description, 400), '[0-9]{3,}', '000', 'g') as text,
           description as sample, concat_ws(': ', work_type, coalesce(component, 'no part')) as read_as, *
    from staked_orders where description is not null
    union all
    select 'activity', activity_code, description, work_type, * from staked_orders where activity_code is not null
    union all
    select 'prefix', asset_id, asset_id, coalesce(asset_class, 'unclassified'), *
    from staked_orders anti join (from register where asset_class is not null) using (asset_id)
),
summed as (
    select term_kind, text, read_as, arg_max(sample, (stake, sample)) as sample, count(*) as orders,
           sum(cost)::DOUBLE as cost, sum(hours)::DOUBLE as downtime_hours,
           count(*) filter (is_unnamed) as unnamed_failures,
           sum(if(is_unnamed, cost, 0))::DOUBLE as unnamed_cost, sum(if(is_unnamed, hours, 0))::DOUBLE as unnamed_hours,
           sum(stake)::BIGINT as stake, sum(unnamed_stake)::BIGINT as unnamed_stake
    from sources group by term_kind, text, read_as
)
from summed
qualify term_kind <> 'phrase'
    or row_number() over (partition by term_kind order by stake desc, text, read_as) <= $texts
    or unnamed_stake > 0
        and row_number() over (partition by term_kind order by unnamed_stake desc, text, read_as) <= $texts
order by unnamed_stake desc, stake desc, term_kind, text, read_as
