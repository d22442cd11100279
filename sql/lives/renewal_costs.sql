-- One row per group with jobs: what making the part new costs, and whether it is a big unit with many small repairs.
with costed as not materialized (
    select group_id, work_type, scope, nullif(greatest(cost, 0), 0) as cost,
           coalesce(scope = 'renewed', work_type = 'replacement') as says_renewed, is_corrected
    from jobs where group_id is not null
),
levels as (
    select group_id, bool_or(says_renewed) as has_renewals,
           quantile_disc(cost, 0.5) as usual_cost,
           -- Both are high among the costs, since many are booked only in part, but never the dearest of several,
           -- which may be mistyped.
           least(quantile_disc(cost, 0.75) filter (says_renewed and not is_corrected),
                 (max(cost, 2) filter (says_renewed and not is_corrected))[2]) as stated_cost,
           least(quantile_disc(cost, 0.95), coalesce(max(cost, 2)[2], 0)) as high_cost
    from costed group by group_id
),
priced as (
    select group_id, has_renewals,
           coalesce(stated_cost, case when high_cost >= $dear_ratio * usual_cost then high_cost end) as renewal_cost
    from levels
),
counts as (
    select group_id, has_renewals, renewal_cost,
           count(*) filter (work_type = 'failure' and (cost is not null or scope is not null)) as told,
           count(*) filter (work_type = 'failure' and scope is distinct from 'renewed'
                            and coalesce(cost < $small_share * renewal_cost, scope = 'mended')) as small
    from costed join priced using (group_id) group by all
)
select group_id, renewal_cost, has_renewals or renewal_cost is not null as has_renewals,
       small >= $least_small_repairs and small >= told / 2 as is_big_unit
from counts
