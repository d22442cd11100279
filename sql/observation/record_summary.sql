-- One row: what the records say about their own beginning and end.
with first_jobs as not materialized (from jobs anti join followers using (job_no) semi join fleet using (asset_no)),
orders as (
    select min(first_record_at) as first_order_at, max(last_record_at) as last_order_at,
           coalesce(sum(records), 0) as records, min(installed_at) as first_installed_at
    from fleet
),
failures as (select min(occurred_at) as first_failure_at, count(*) as failures from first_jobs where is_failure),
early as (
    select count(*) as early_replacements, min(occurred_at) as first_replacement_at
    from first_jobs, failures where not is_failure and occurred_at < first_failure_at
),
by_slot as (
    select group_id, count(*) as n, epoch_us(max(occurred_at)) - epoch_us(min(occurred_at)) as span_us
    from first_jobs where group_id is not null group by group_id, slot_no
),
renewals as (
    select coalesce(sum(n), 0) as renewals, sum(span_us) / 3.6e9 / nullif(sum(n - 1), 0) as mean_gap_hours from by_slot
),
earliest as (select coalesce(min(reported_at, 11), []) as earliest_orders from corrected_orders),
units as (select count(*) as units from slots semi join by_slot using (group_id) where pinned)
select * from orders, failures, early, renewals, units, earliest
