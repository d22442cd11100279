-- One row per inspected parameter of a component in service.
with last_visits as (select series_id, max(inspected_at, 6) as times from judged_readings group by series_id),
practice as (
    select series_id, times[1] as last_inspected_at,
           list_median([hours_between(times[n + 1], times[n]) for n in range(1, len(times))]) / 24 as current_interval_days
    from last_visits
)
select asset_id, series.asset_class, series.component, position, series.parameter, pf_interval_hours / 24 as pf_interval_days,
       mttf_basis, criticality_weight, pf_rule_hours / 24 as pf_rule_interval_days,
       cheapest_hours / 24 as cost_optimal_interval_days, cost_per_hour * 8760 as cost_per_year,
       least(pf_rule_hours, cheapest_hours) / 24 as interval_days, current_interval_days, last_inspected_at,
       last_inspected_at + to_seconds(round(coalesce(interval_days, current_interval_days) * 86400)) as next_due_at,
       next_due_at < as_of() as overdue, recorded_failures, missed_failures, missed_share,
       concat_ws(' ', mttf_story,
           case when pf_rule_hours is null and current_interval_days is not null then 'The due date follows today''s practice.' end,
           case when repair_hours + lead_time_days * 24 >= pf_interval_hours
                then 'Parts and repair take longer than the warning lasts: hold a spare, as inspecting cannot make up for it.' end,
           case when cheapest_hours < pf_rule_hours then 'Inspecting more often than the P-F rule asks is cheaper.' end,
           cheapest_story,
           case when missed_share >= 0.5 then format(
               'No inspection caught {} of {} failures: check the alarm, and whether the route sees how it fails.',
               missed_failures, recorded_failures) end
       ) as reason
from inspected_series as series join practice using (series_id) join route_history using (route_id)
join pf_rules using (series_id) join cheapest_intervals using (route_id)
where retired_at is null
