-- One row: the plan in total.
select
    $method as method, count(*) as jobs, count(*) filter (deferred) as deferred_jobs,
    if(count(*) filter (not deferred) = 0, 0, sum(cash_cost::DECIMAL(24, 4)) filter (not deferred))::DOUBLE as cash_cost,
    coalesce(sum(added_risk::DECIMAL(24, 4)), 0)::DOUBLE as added_risk,
    $budget::DOUBLE as budget, $other_cash::DOUBLE as other_cash, $gap::DOUBLE as gap, $reason as reason
from year_plan
