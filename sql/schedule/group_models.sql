-- One row per class and component: the life model that counts its failures.
-- Where the model is at odds with the records and sets no interval, the MTBF is the safer guide to a count.
select group_id, at_odds, at_odds and recommended_interval is null as by_mtbf,
       if(by_mtbf, 'exponential', distribution) as distribution, if(by_mtbf, 1, shape) as shape,
       if(by_mtbf, mtbf, scale) as scale, if(by_mtbf, 0, threshold) as threshold
from life_models join pm_intervals using (group_id) join advice_basis using (group_id)
