-- One row: the days whose booked costs a budget can go by. A plant may have begun to book costs late.
with records as (
    select local_date(min(observed_from)) as first_day, local_date(max(observed_until) - interval 1 microsecond) as last_day
    from assets
),
costed as (select min(day) as first_costed from booked_jobs where cost is not null),
late as (
    select count(*) >= 20 and any_value(first_costed - first_day) > 90 as began_late
    from booked_jobs, records, costed where is_job and day >= first_day and day < first_costed
)
select if(began_late, first_costed, first_day) as began, last_day + 1 as ended, ended - began as days
from records, costed, late
