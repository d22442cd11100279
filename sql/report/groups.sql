-- One row per class and component, with its fit and its verdict; the most valuable change that makes a headline first,
-- and then the dearest. Where an interval is approved, the saving is that interval's.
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
           evidence as basis,
           reason as advice_reason,
           coalesce(held_interval, recommended_interval) as plan_interval,
           interval_days * plan_interval / recommended_interval as plan_days,
           verdict in ('start_replacing', 'replace_sooner', 'replace_later', 'stop_replacing', 'provisional',
                       'by_reliability') as is_change,
           planned_cost is not null and failure_cost is not null as has_costs,
           if(approval = 'approved', approved_saving_per_year, saving_per_year) as saving,
           -- The range is known for the advice alone.
           coalesce(abs(saving - saving_per_year) <= 0.01 * abs(saving_per_year), false) as has_range,
           case when approval = 'rejected' then 'rejected'
                when grounds in ('weak_evidence', 'no_costs', 'failed_check', 'few_cost_orders', 'step', 'likely_cheaper')
                    then grounds
                when is_change and not trusted then 'failed_check'
                when is_change and saving > 0 and saving_lower < saving_per_year - saving then 'likely_cheaper'
           end as held_back
    from pm_intervals
)
select advice.*,
       case verdict when 'keep_practice' then 'keep today''s practice' when 'by_reliability' then 'by reliability alone'
            else replace(verdict, '_', ' ') end as advice,
       case when failing.component is not null then 'fails a check' when basis = 'none' then 'none'
            when weak_evidence then 'weak' else fits.evidence end as standing,
       case when is_change or approval <> 'proposed' or action = 'replace' then approval end as asked_approval,
       nullif(consequence, 'economic') as at_stake,
       case when trusted and (is_change or approval = 'approved') and approval <> 'rejected' then saving end
           as trusted_saving,
       case when trusted_saving is not null and has_range then saving_lower end as trusted_lower,
       case when trusted_saving is not null and has_range then saving_upper end as trusted_upper,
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
left join (select distinct asset_class, component from model_checks where not passed) as failing
    using (asset_class, component)
left join clocks on clocks.asset_class = advice.asset_class and clocks.age_unit = advice.age_unit
order by is_change and held_back is null desc, is_change desc, trusted_saving desc nulls last,
         advice.component = 'unspecified', spent.cost desc nulls last, components.observed_failures desc,
         advice.asset_class, advice.component
