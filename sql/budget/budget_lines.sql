-- One row per month, class, component and category: what the year needs, before the plan moves or defers any job.
-- Credits that outweigh a line's costs are not expected again.
with recorded as (
    select month, asset_class, component, category, if(cash < 0, 0, cash) * share as cash, lost * share as lost
    from run_rates join seasons using (asset_class, category) where origin = 0
)
select month, asset_class, component, category,
       if(cash_by_model, jobs * prices.cash + minor_cost, recorded.cash) as cash_cost,
       if(lost_by_model, jobs * prices.lost, recorded.lost) as lost_production_cost,
       change * prices.cash as advice_cash_change, change * prices.lost as advice_lost_production_change,
       coalesce(cash_by_model, false) as by_model
from recorded full join projected_work using (month, asset_class, component, category)
left join job_prices as prices using (asset_class, component, category)
