-- One row per class and component, with its fit and its advice; the most valuable change that can be trusted first,
-- and then the dearest.
with clocks as (
    select asset_class, age_unit,
           case when bool_and(clock = 'calendar') then 'calendar'
                when bool_or(clock = 'calendar') then 'mixed'
                else 'running' end as clock
    from assets
    where age_unit = 'hours'
    group by all
),
advice as (
    select * exclude (failures, evidence, reason),
           reason as advice_reason,
           coalesce(held_interval, recommended_interval) as plan_interval,
           interval_days * plan_interval / recommended_interval as plan_days,
           verdict in ('start_replacing', 'replace_sooner', 'replace_later', 'stop_replacing', 'provisional',
                       'by_reliability') as is_change,
           planned_cost is not null and failure_cost is not null as has_costs,
           case when approval = 'rejected' then 'rejected'
                when grounds in ('weak_evidence', 'no_costs', 'failed_check', 'few_cost_orders') then grounds
           end as held_back
    from pm_intervals
)
select advice.*,
       case verdict when 'keep_practice' then 'keep today''s practice' when 'by_reliability' then 'by reliability alone'
            else replace(verdict, '_', ' ') end as advice,
       case when grounds = 'failed_check' then 'fails a check' when weak_evidence then 'weak' else fits.evidence end
           as standing,
       case when is_change or approval <> 'proposed' or action = 'replace' then approval end as asked_approval,
       nullif(consequence, 'economic') as at_stake,
       case when is_change and held_back is null then saving_per_year end as counted_saving,
       case when is_change and held_back is null then saving_lower end as counted_lower,
       case when is_change and held_back is null then saving_upper end as counted_upper,
       case when trusted then saving_per_year end as trusted_saving,
       clocks.clock,
       fits.* exclude (site, run_id, as_of, asset_class, component, age_unit, reason),
       fits.reason as fit_reason,
       components.units_in_service,
       components.operating_time,
       components.observed_failures,
       components.failure_cost_source,
       components.reason as cost_reason
from advice
left join fits using (asset_class, component)
left join components using (asset_class, component)
left join component_pareto as spent using (asset_class, component)
left join clocks on clocks.asset_class = advice.asset_class and clocks.age_unit = advice.age_unit
order by is_change and held_back is null desc, counted_saving desc nulls last,
         component = 'unspecified', spent.cost desc nulls last, components.observed_failures desc,
         advice.asset_class, advice.component
