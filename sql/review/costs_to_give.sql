-- One row per class and component, for the review workbook: first those whose advice a true cost could change.
with confirmed as (
    select asset_class, component, true as consequence_given
    from decision_log where subject = 'consequence' and outcome = 'in_force'
),
facts as (
    select advice.*, consequence_given, failure_cost_source, planned_cost_source,
           observed_failures / nullif(operating_time, 0) * usage_per_hour * 8760 * units_in_service as failures_a_year,
           advice.planned_cost is null or advice.failure_cost is null as lacks_cost,
           -- Only a part that wears out can be worth replacing, whatever a failure costs.
           action = 'replace' or break_even_failure_cost is not null
               or coalesce(distribution = 'weibull' and shape > 1 and failures > 0, false) as may_wear
    from pm_intervals as advice
    join components using (asset_class, component)
    left join life_models using (asset_class, component)
    left join confirmed using (asset_class, component)
),
ranked as (
    select *, case
        when may_wear and lacks_cost then (1, 'It may wear out, and a cost is unknown.')
        when may_wear and failure_cost_source = 'booked_only' then (1, 'It may wear out, and its failure cost lacks lost production.')
        when failure_cost_source <> 'settings' and failure_cost / break_even_failure_cost between 0.5 and 2
            then (2, 'Its failure cost is near the one at which replacement starts to pay.')
        when consequence <> 'economic' and consequence_given is null then (2, 'Confirm the consequence.')
        when may_wear and (failure_cost_source <> 'settings' or planned_cost_source <> 'settings')
            then (3, 'Its costs come from the orders, and its interval follows from them.')
        when failure_cost_source = 'settings' and planned_cost_source = 'settings' then (5, 'Both costs have been given.')
        else (4, 'No wear-out is seen, so no cost would change the advice.') end as need
    from facts
)
select asset_class, component, need[2] as why, failures_a_year, planned_cost, failure_cost, break_even_failure_cost,
       consequence
from ranked
order by need[1], failures_a_year desc nulls last, asset_class, component
