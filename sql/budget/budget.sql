-- One row per month, class and category. The plan's jobs take the place of as much planned work in their group, each in
-- its own month. A deferred job drops out, and the risk that a delay adds is corrective work from when it was due.
with edges as (select min(month) as first_month, max(month) as last_month from budget_months),
jobs as (
    select asset_class, component, deferred, cash_cost, added_risk,
           if(cash_cost = 0 and planned_cash > 0, 0, planned_cost - coalesce(planned_cash, 0)) as lost,
           coalesce(failure_cash / nullif(failure_cost, 0), 0) as cash_share,
           least(greatest(date_trunc('month', planned_on)::DATE, first_month), last_month) as planned_month,
           least(greatest(date_trunc('month', due_on)::DATE, first_month), last_month) as due_month
    from year_plan left join components using (asset_class, component), edges
    where task in ('replace', 'repair')
),
in_plan as (
    select asset_class, component, 'planned' as category, sum(cash_cost order by cash_cost) as cash,
           sum(lost order by lost) as lost
    from jobs group by all
),
left_over as (
    select asset_class, component, category,
           greatest(1 - any_value(cash) / nullif(sum(cash_cost order by cash_cost), 0), 0) as cash_left,
           greatest(1 - any_value(lost) / nullif(sum(lost_production_cost order by lost_production_cost), 0), 0) as lost_left,
           any_value(cash) is not null as has_cash, any_value(lost) > 0 as has_lost
    from budget_lines join in_plan using (asset_class, component, category) group by all
),
entries as (
    select month, asset_class, category, cash_cost * if(has_cash, cash_left, 1) as cash,
           lost_production_cost * if(has_lost, lost_left, 1) as lost, advice_cash_change, advice_lost_production_change
    from budget_lines left join left_over using (asset_class, component, category)
    union all by name
    select planned_month as month, asset_class, 'planned' as category, cash_cost as cash, nullif(lost, 0) as lost
    from jobs where not deferred
    union all by name
    select month, asset_class, 'corrective' as category, nullif(risk * cash_share, 0) as cash,
           nullif(risk * (1 - cash_share), 0) as lost
    from (select *, added_risk / (1 + date_diff('month', due_month, last_month)) as risk from jobs, edges)
    join budget_months on month >= due_month
    where added_risk > 0
),
sums as (
    select month, asset_class, category, sum(cash order by cash) as cash, sum(lost order by lost) as lost,
           sum(advice_cash_change order by advice_cash_change) as cash_change,
           sum(advice_lost_production_change order by advice_lost_production_change) as lost_change
    from entries group by all
),
-- No work costs nothing, but work with no cost is of unknown cost.
classes as (
    select asset_class, count(sums.month) = 0 as is_idle,
           case when count(cash) > 0 or is_idle and exists (from sums where cash is not null) then 0 end as no_cash,
           case when count(lost) > 0 or is_idle and exists (from sums where lost is not null) then 0 end as no_loss
    from (select distinct asset_class from assets where in_service) left join sums using (asset_class)
    group by asset_class
)
select month, asset_class, category, coalesce(cash, no_cash) as cash_cost, coalesce(lost, no_loss) as lost_production_cost,
       coalesce(cash_change, no_cash) as advice_cash_change, coalesce(lost_change, no_loss) as advice_lost_production_change
from classes cross join budget_months cross join (select unnest($categories) as category)
left join sums using (month, asset_class, category)
