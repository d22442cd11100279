-- One row per class, component and category with a life model: what one job costs, and whether the model or the records
-- give its year. The records cannot tell of an interval that Wearout sets, nor of a cost that only the settings give.
with prices as (
    select asset_class, component, 'corrective' as category, failure_cash as cash, failure_cost as all_in,
           failure_cost_source as source
    from components
    union all select asset_class, component, 'planned', planned_cash, planned_cost, planned_cost_source from components
),
modelled as (
    select asset_class, component, any_value(followed) as followed, any_value(known_from) as known_from
    from forecast where expected_failures is not null group by all
),
recorded as (select asset_class, component, category, cash, lost from run_rates where origin = 0)
select asset_class, component, category, known_from, prices.cash,
       case when all_in > coalesce(prices.cash, 0) then all_in - coalesce(prices.cash, 0) end as lost,
       followed and coalesce(working_interval, current_interval) is not null as is_scheduled,
       prices.cash is not null and (is_scheduled or recorded.cash is null and source = 'settings') as cash_by_model,
       coalesce(all_in > coalesce(prices.cash, 0), false)
           and (is_scheduled or source = 'settings' or recorded.lost is null) as lost_by_model
from prices join modelled using (asset_class, component)
join (select asset_class, component, working_interval, current_interval from pm_intervals) using (asset_class, component)
left join recorded using (asset_class, component, category)
