-- One row per model of the assets' breakdowns, over all the past periods that it was tried on: ours, and then its rival.
select sum(expected_failures order by period_start) as expected, sum(actual_failures) as actual,
       sum(deviance * predictions order by period_start) as deviance
from model_scores
where subject = 'assets'
group by model
order by contains(model, 'faded count')
