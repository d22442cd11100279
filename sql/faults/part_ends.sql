-- One row per watched part and moment at which a life of it ends. Readings count again after `resumes_at`.
-- A failure that may have been another position's only suspends the life.
with ends as (
    select part_no, occurred_at as ended_at,
           work_type = 'failure' and (events.position is not null or positions = 1) as failed,
           greatest(renewed_at, case when status = 'open' then occurred_at + interval 30 days
                                     when is_local_midnight(renewed_at) then renewed_at + interval 1439 minutes end) as resumes_at
    from watched_parts as parts join (from ending_events where is_minor is not true) as events using (asset_id)
    where work_type = 'overhaul' or ((events.position <> parts.position) is not true and (
        events.component = parts.component or parts.component = 'unspecified' or (events.component = 'unspecified' and not named_in_orders)))
    union all
    select part_no, least(retired_at, as_of()) + interval 1 second, false, 'infinity'::TIMESTAMP from watched_parts left join assets using (asset_id)
)
select row_number() over (order by part_no, ended_at) as life_no, *, ended_at > as_of() as is_open,
       coalesce(max(resumes_at) over (partition by part_no order by ended_at rows between unbounded preceding and 1 preceding),
                '-infinity'::TIMESTAMP) as began_at
from (select part_no, ended_at, bool_or(failed) as failed, max(resumes_at) as resumes_at from ends group by all)
