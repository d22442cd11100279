-- One row per job, with the open order that covers it and the job that it is done with.
-- A part that is both worn and faulty is changed once. The job that leads is the one that is due, or else the repair.
with leads as (
    select unnest(list(work_key)) as work_key, arg_min(work_key, (status, task != 'repair', work_key)) as lead_key
    from keyed_jobs
    where task in ('replace', 'repair')
    group by asset_id, component_key, position_key having count(*) > 1
),
jobs as not materialized (
    select keyed_jobs.*, coalesce(lead_key, work_key) as lead_key from keyed_jobs left join leads using (work_key)
),
by_key as (
    select lead_key, order_name, has_started, reported_at, 0 as remoteness from named_orders join jobs using (work_key)
),

-- An order with another job's key is that job's, and is cancelled with it. One raised before the part was last renewed
-- was left open by mistake.
matches as (
    select
        lead_key, order_no, order_name, has_started, open_order.reported_at, job.due_on,
        open_order.is_whole_asset,
        open_order.position_key = '' and job.position_key != '' as lacks_position
    from jobs as job
    join named_orders as open_order using (asset_id)
    where not open_order.is_taken
        and (lead_key not in (select lead_key from by_key) or (has_started and open_order.position_key = job.position_key))
        and coalesce(open_order.reported_at > job.renewed_at, true)
        and case
            when task = 'test' then open_order.says_test
            when open_order.is_whole_asset then task = 'replace'
            else open_order.component_key = job.component_key
                and (open_order.position_key = job.position_key or '' in (open_order.position_key, job.position_key))
                and case task
                    when 'inspect' then open_order.says_inspect
                    when 'repair' then open_order.is_on_part
                    else open_order.is_on_part and not open_order.only_mends
                end
        end
),

-- An order that names no position changes one part. Such orders go to the positions in the order of their dates.
unplaced as (
    select *,
           dense_rank() over (partition by asset_id, component_key order by due_on, lead_key) as job_place,
           dense_rank() over (partition by asset_id, component_key order by reported_at, order_no) as order_place
    from matches
    join (select order_no, asset_id, component_key from named_orders) using (order_no)
    where lacks_position and not is_whole_asset
        and lead_key not in (select lead_key from matches where not lacks_position and not is_whole_asset)
),

by_part as (
    select lead_key, order_name, has_started, reported_at, if(is_whole_asset, 2, 1) as remoteness
    from (
        from matches where is_whole_asset or not lacks_position
        union all by name
        from unplaced where job_place = order_place
    )
),

covers as (
    select lead_key, order_name as work_order_id, has_started
    from (from by_key union all from by_part)
    qualify row_number() over (
        partition by lead_key order by remoteness = 2, not has_started, remoteness, reported_at, order_name) = 1
),

done as (
    select lead_key, coalesce(arg_max(work_order_id, done_at), '(no number)') as done_order_id
    from done_orders join jobs using (work_key)
    group by all
)

select jobs.*, nullif(lead_key, work_key) as done_with, work_order_id, has_started, done_order_id
from jobs
left join covers using (lead_key)
left join done using (lead_key)
