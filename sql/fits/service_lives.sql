-- One row per life in use, less those of accelerated tests. A view.
select group_id, age, failed, entry_age, age_lower, count from lives
where used and not (stress is not null and group_id in (select group_id from test_estimates))
