-- One row per class and component whose row of `fits` shows the life model.
select group_id from life_models join textbook_fits using (group_id)
where life_models.evidence = 'assumed' or textbook_fits.scale is null and life_models.evidence in ('pooled', 'typical')
