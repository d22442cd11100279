-- One row per class and component: its baseline, and its power-law process where that describes its failures better.
select components.component, failure_cost, model.distribution, model.shape, model.scale, model.threshold,
       case when fits.repair = 'minimal' or fits.trend in ('worsening', 'improving') then crow_amsaa_shape end
           as process_shape, crow_amsaa_scale as process_scale
from components join life_models as model using (group_id) join textbook_fits as fits using (group_id)
left join trends using (group_id)
order by group_id
