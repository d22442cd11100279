-- One row per past period: the failures that happened, beside those that the model in use and a constant rate expected.
select period_start, period_end, used.model, used.actual_failures, used.expected_failures, used.auc,
       constant.expected_failures as constant_expected, constant.auc as constant_auc
from (from model_scores where chosen) as used
left join (from model_scores where model = 'constant rate') as constant using (period_start, period_end)
order by period_start
