-- One row per class and component: its textbook fit. Where it has none, or the site assumes a life, the row shows the
-- life model and says what that rests on.
select textbook.* replace (
    model.distribution as distribution, model.shape as shape, model.scale as scale, model.threshold as threshold,
    model.mean_life as mean_life, model.b10_life as b10_life, null as b10_life_lower, null as b10_life_upper,
    null as ks_distance, null as fit_p_value, model.evidence as evidence,
    concat_ws(' ', textbook.reason, 'The life shown is that of life_models.', model.reason) as reason)
from textbook_fits as textbook join life_models as model using (group_id) semi join superseded_fits using (group_id)
union all
from textbook_fits anti join superseded_fits using (group_id)
order by group_id
