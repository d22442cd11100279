-- One row per job that is needed or was listed: the facts that move it, and the order that they are about.
with needed as (
    select
        work_key,
        if(task = 'replace' and done_with is not null, 'shared', status) as need,
        case when has_started then 'started' when work_order_id is not null then 'open'
             when done_order_id is not null then 'completed' else 'none' end as progress,
        work_order_id
    from covered_jobs
),

-- Only an order that carries the key counts here: a scheduler must never cancel one that somebody else raised.
own_orders as (
    select work_key, bool_or(has_started) as has_started,
           arg_min(order_name, (not has_started, order_name)) as work_order_id
    from named_orders group by all
),

unneeded as (
    select
        work_key,
        case when state = 'withdrawn' and changed_on < $forget_before and own_orders.work_order_id is null then 'lapsed'
             when cause in ('recovered', 'silent') then 'recovered' else 'ended' end as need,
        case when has_started then 'started' when own_orders.work_order_id is not null then 'open'
             when work_key in (select work_key from done_orders) then 'completed' else 'none' end as progress,
        own_orders.work_order_id
    from ended_jobs left join own_orders using (work_key)
)

select jobs.*, coalesce(before.state, if(work_key in (select work_key from own_orders), 'ordered', 'unlisted'))
    as previous_state
from (from needed union all from unneeded) as jobs
left join issued_jobs as before using (work_key)
