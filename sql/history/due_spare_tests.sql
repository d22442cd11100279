-- One row per idle spare with a test interval: its next test.
-- A test is on record as an inspection of the parameter "test", or as a completed order with a test job's key.
with spares as (
    select asset_id, min(asset_class) as asset_class, min(test_interval_days) as interval_days
    from spare_tests
    where test_interval_days < 100 * 365
    group by all
),

noted as (
    select asset_id, inspected_at as tested_at from inspections where regexp_matches(parameter, '(?i)\btest\b')
),

-- A test job's key follows from the test before it, so these are all the keys that such a job can have had.
test_keys as (
    select asset_id, job_key('test', asset_id, '', '', opened_at) as work_key
    from (
        select asset_id, null as opened_at from spares
        union all select asset_id, tested_at from noted
        union all select asset_id, done_at from done_orders
    )
    union all select asset_id, work_key from issued_jobs where task = 'test'
),

last_tests as (
    select asset_id, max(tested_at) as opened_at
    from (from noted union all select asset_id, done_at from done_orders semi join test_keys using (asset_id, work_key))
    group by all
)

select
    'test' as task, asset_id, asset_class, opened_at, opened_at as renewed_at, interval_days,
    coalesce(local_date(opened_at) + greatest(floor(interval_days), 1)::INTEGER, local_date(as_of()) - 1) as due_on,
    'Test the standby' as title,
    if(opened_at is null, 'No test of this idle spare is on record.', 'The idle spare reaches its test interval.') as reason
from spares left join last_tests using (asset_id)
