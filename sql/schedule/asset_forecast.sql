-- One row per asset in service. Its breakdowns are its parts' failures in `pm_schedule`, and those that end no life.
with parts as (
    select asset_id, sum(expected_failures order by expected_failures) filter (wears) as of_wear,
           sum(expected_failures order by expected_failures) filter (not wears) as others,
           sum(expected_loss order by expected_loss)
               / nullif(sum(expected_failures order by expected_failures) filter (expected_loss is not null), 0) as loss,
           arg_max((component, failure_probability, from_readings), (failure_probability, component))
               filter (component <> 'unspecified') as worst
    from pm_schedule where expected_failures is not null group by asset_id
),
sources as (select asset_class, min(downtime_source) as best_source from breakdowns group by all),
-- A breakdown with nothing booked counts as nought, so that the means give the recorded totals.
-- Elapsed hours stand in only for a class that books none.
own as (
    select asset_id, count(*) as stops, count(*) filter (started_at > as_of() - interval 90 day) as recent,
           count(*) filter (started_at > as_of() - interval 1 year) as in_year,
           sum(try_cast(downtime_hours as DECIMAL(18, 4))) filter (downtime_source = best_source)::DOUBLE as hours,
           sum(try_cast(cost as DECIMAL(18, 4)))::DOUBLE as cost
    from breakdowns join sources using (asset_class) group by asset_id
),
classes as (
    select asset_class, nullif(sum(hours order by hours), 0) / sum(stops) as mean_hours,
           nullif(sum(cost order by cost), 0) / sum(stops) as mean_cost,
           if(count(*) filter (in_service) > 1, avg(coalesce(recent, 0)) filter (in_service), null) as usual
    from assets left join own using (asset_id) group by asset_class
),
given as (
    select asset_class, bool_or(failure_cost_source = 'settings') as has_costs,
           avg(failure_downtime_hours order by failure_downtime_hours) as given_hours
    from components group by asset_class
),
-- An asset's own mean is drawn towards its class's as if by $weight breakdowns.
expected as (
    select *, coalesce(of_wear, 0) * breakdowns_per_wear_out + share_without_wear
               * coalesce(nullif(others, 0) / failures_without_wear, daily_rate * $days) as breakdowns,
           coalesce((coalesce(hours, 0) + $weight * mean_hours) / (coalesce(stops, 0) + $weight), given_hours) as hours_each,
           (coalesce(cost, 0) + $weight * mean_cost) / (coalesce(stops, 0) + $weight) as cash_each,
           hours_each * downtime_cost_per_hour as lost_each,
           coalesce(if(has_costs, loss, null), cash_each + lost_each, cash_each, lost_each, loss) as cost_each
    from assets join asset_models using (asset_id) join classes using (asset_class) left join given using (asset_class)
    left join parts using (asset_id) left join own using (asset_id)
    where in_service
),
known as (select *, case when of_wear is not null or share_without_wear > 0 then breakdowns end as failures from expected)
select asset_id, asset_class, failures as expected_failures, failures * hours_each as expected_downtime_hours,
       failures * greatest(cost_each, 0 * cost_each) as expected_cost,
       concat_ws(' ',
           case when failures is null then 'No breakdown of its class is recorded, and none of its parts has a life model.'
                else concat('It had ', counted(coalesce(recent, 0), 'breakdown'), ' in the last 90 days',
                            format(' (its class averages {:.1f})', usual),
                            if(in_year > recent, format(', and {:,} in the last year', in_year), null), '.') end,
           case when worst[2] >= 0.05 then format('Its likeliest part to fail is the {}, at {:.0f}%{}.',
                worst[1], least(100 * worst[2], 99), if(worst[3], ' by its readings', '')) end
       ) as drivers
from known
