-- One row per class and component: its exposure, and what a failure and a planned replacement cost.
with in_assets as (
    -- Summed as integers, which come out the same in any order.
    select group_id, sum(case when is_observed
        then ((age - entry_age) * 1e6)::BIGINT end)::DOUBLE / 1e6 as operating_time,
           count(*) filter (in_service) as units_in_service
    from lives group by group_id
),
in_files as (
    select group_id, sum(time order by time) filter (used) as operating_time, sum(count) filter (used
        and failed) as failures,
           sum(count) filter (failed) as all_failures, sum(count) filter (not used) as in_other_units
    from (select *, count * (coalesce((age + age_lower) / 2, age) - entry_age) as time
        from lives where asset_id is null)
    group by group_id
),
counted as (select group_id, count(*) as failures from failure_times group by group_id),
fitted as (select group_id, sum(count) as failures from lives where used and failed group by group_id),
tallies as (
    select group_id,
           count(*) filter (work_type = 'failure' and not is_minor) as failures,
           count(*) filter (work_type = 'failure' and not is_minor and not pinned) as unplaced,
           count(*) filter (work_type = 'failure' and is_minor and occurred_at >= observed_from) as minor_repairs,
           sum(follow_up_orders)::BIGINT as follow_up_orders,
           sum(follow_up_cost order by follow_up_cost) filter (follow_up_cost > 0) as follow_up_cost
    from events join observed using (asset_no) group by group_id
),
booked as (from tallies left join booked_means using (group_id)),
-- The orders that name no part, in a class whose other orders do.
remainders as (
    select group_id,
           component = 'unspecified' and bool_or(has_orders and component <> 'unspecified') over (partition by asset_class)
               as is_remainder
    from known_groups
),
classes as (
    select asset_class, age_unit, median(downtime_cost_per_hour) as hourly_cost,
           coalesce(avg(usage_per_hour order by usage_per_hour) filter (in_service),
               avg(usage_per_hour order by usage_per_hour)) as usage
    from assets group by grouping sets ((asset_class, age_unit), (asset_class))
),
inputs as (
    select group_id, known_groups.asset_class, group_units.age_unit, same_unit.usage,
           coalesce(rules.own_downtime_cost_per_hour, whole.hourly_cost, rules.downtime_cost_per_hour) as hourly_cost,
           coalesce(rules.planned_downtime_hours, planned_hours) as planned_downtime_hours,
           coalesce(rules.failure_downtime_hours, failure_hours) as failure_downtime_hours
    from known_groups join group_units using (group_id) join group_rules as rules using (group_id)
    left join booked using (group_id)
    left join classes as same_unit on same_unit.asset_class = known_groups.asset_class
        and same_unit.age_unit = group_units.age_unit
    left join classes as whole on whole.asset_class = known_groups.asset_class and whole.age_unit is null
),
priced as (
    select *, planned_downtime_hours * hourly_cost as planned_loss, failure_downtime_hours * hourly_cost as failure_loss
    from inputs
)
select known_groups.asset_class, component, age_unit,
       coalesce(units_in_service, 0) as units_in_service,
       coalesce(usage, 1 / calendar_hours(age_unit)) as usage_per_hour,
       coalesce(in_assets.operating_time, 0) + coalesce(in_files.operating_time, 0) as operating_time,
       (coalesce(counted.failures, 0) + coalesce(in_files.failures, 0))::BIGINT as observed_failures,
       (coalesce(booked.failures, 0) + coalesce(all_failures, 0) - coalesce(fitted.failures, 0))::BIGINT
           as failures_left_out,
       all_in_cost(rules.planned_cost, booked.planned_cost, planned_loss) as planned_cost,
       all_in_cost(rules.failure_cost, booked.failure_cost, failure_loss) as failure_cost,
       cost_source(rules.planned_cost, booked.planned_cost, planned_loss) as planned_cost_source,
       cost_source(rules.failure_cost, booked.failure_cost, failure_loss) as failure_cost_source,
       booked.failure_cost as booked_failure_cost,
       cash_part(rules.planned_cost, booked.planned_cost, planned_costs, planned_loss) as planned_cash,
       cash_part(rules.failure_cost, booked.failure_cost, failure_costs, failure_loss) as failure_cash,
       priced.planned_downtime_hours, priced.failure_downtime_hours, hourly_cost as downtime_cost_per_hour,
       concat_ws(' ',
           case when rules.planned_cost is not null and rules.failure_cost is not null
                     and planned_set_by = 'the settings' and failure_set_by = 'the settings'
                then 'Both costs are from the settings.'
                else cost_story('The planned cost', rules.planned_cost, planned_set_by, planned_costs, planned_loss)
                     || ' ' ||
                     cost_story('The failure cost', rules.failure_cost, failure_set_by, failure_costs, failure_loss)
                end,
           downtime_story(downtime_source(rules.planned_downtime_hours, planned_hours),
                          downtime_source(rules.failure_downtime_hours, failure_hours)),
           case when outliers > 0 then format(
               'The means leave out {} far above the rest, as mistyped.', counted(outliers::BIGINT, 'figure')) end,
           case when minor_repairs > 0 then format(
               'Its lives run through {}, not counted as failures.', counted(minor_repairs, 'minor repair')) end,
           case when follow_up_orders > 0 then format(
               'Its failures include {}.', counted(follow_up_orders, 'follow-up order')) end,
           case when is_remainder then 'These are the orders of the class that name no part.' end,
           case when taken_whole then 'Most orders name no position, so the component is taken as one whole.' end,
           case when unplaced > 0 then format(
               '{} of {} failures name no position, so they count towards MTBF '
               'but the fit lacks them and overstates life.',
               unplaced, booked.failures) end,
           case when in_other_units > 0 then format('{} lifetimes in other units are left out.', in_other_units) end
       ) as reason,
       group_id, coalesce(unplaced, 0) as unplaced_failures, is_remainder,
       coalesce(taken_whole, false) as taken_whole,
       coalesce(minor_repairs, 0) as minor_repairs, minor_repair_cost,
       coalesce(follow_up_orders, 0) as follow_up_orders, follow_up_cost, consequence,
       cost_orders(rules.planned_cost, booked.planned_cost, behind_planned_cost, planned_loss,
                   if(rules.planned_downtime_hours is null, planned_times, null)) as planned_cost_orders,
       cost_orders(rules.failure_cost, booked.failure_cost, behind_failure_cost, failure_loss,
                   if(rules.failure_downtime_hours is null, failure_times, null)) as failure_cost_orders,
       cost_error(rules.planned_cost, booked.planned_cost, booked.planned_cost_error, planned_loss,
                  if(rules.planned_downtime_hours is null, planned_hours_error, 0)) as planned_cost_error,
       cost_error(rules.failure_cost, booked.failure_cost, booked.failure_cost_error, failure_loss,
                  if(rules.failure_downtime_hours is null, failure_hours_error, 0)) as failure_cost_error
from known_groups join priced using (group_id) join group_rules as rules using (group_id)
left join in_assets using (group_id) left join in_files using (group_id) left join counted using (group_id)
left join fitted using (group_id) left join booked using (group_id) left join position_naming using (group_id)
join remainders using (group_id)
order by group_id
