-- One row per class and component, for the review workbook: those that wait for a decision first, by saving.
with in_force as (
    select asset_class, component, decided_on, decided_by, advice_moved
    from decision_log where subject = 'interval' and outcome = 'in_force'
),
queried as (
    select asset_class, component, arg_max(log.reason, log.decided_on) as query
    from decision_log as log left join in_force using (asset_class, component)
    where queried and outcome = 'not_applied' and log.decided_on >= coalesce(in_force.decided_on, log.decided_on)
    group by all
)
select asset_class, component, action, held_interval, age_unit, current_interval, saving_per_year, failures,
       held_interval / nullif(usage_per_hour, 0) / 24 as held_days,
       case when query is not null then approval || ', and an answer is queried'
            when advice_moved then approval || ', but the advice has moved'
            when approval = 'proposed' and weak_evidence then 'proposed, on weak evidence' else approval end as status,
       age_clock,
       format('{:,.10g} {} by the {}', round(approved_amount, 1), approved_unit, approved_clock) as approved_as,
       nullif(concat_ws(', ', decided_by, decided_on), '') as last_decided,
       concat_ws(' ', query, pm_intervals.reason) as reason
from pm_intervals
join (select asset_class, component, usage_per_hour from components) using (asset_class, component)
left join in_force using (asset_class, component)
left join queried using (asset_class, component)
order by case when query is not null or advice_moved then 0
              when approval <> 'proposed' then 3
              when action = 'collect_data' then 4
              when weak_evidence or (action = 'run_to_failure' and current_interval is null) then 2 else 1 end,
         saving_per_year desc nulls last, failures desc, asset_class, component
