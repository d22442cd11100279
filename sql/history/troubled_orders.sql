-- One row per kind of trouble that a person must mend in the CMMS, with the orders that have it.
with orders as (
    select 'unrecorded' as trouble, done_order_id as name from work_list where done_order_id is not null
    union
    select 'to_check', work_order_id from job_states
    where state = 'to_check' and work_key in (select work_key from ended_jobs where cause = 'recovered')
    union
    select 'left', work_order_id from left_orders
    union
    select 'undated', work_order_id
    from ended_jobs as job join work_orders as done using (work_order_id, asset_id)
    where task = 'replace' and cause in ('done', 'renewed') and not is_open and completed_at is null
        and local_date(done.reported_at) < job.planned_on - 3
    union
    select 'doubled', string_agg(distinct order_name, ' and ' order by order_name)
    from named_orders semi join job_states using (work_key)
    group by work_key having count(distinct order_name) > 1
    union
    select 'missing', format('{} (not in {})', order_name, missing_from)
    from named_orders semi join job_states on order_name = work_order_id
    where missing_from is not null
)
select trouble, list(name order by name) from orders group by all order by all
