-- One row per candidate fit. None is chosen where `fits` shows the life model in place of the textbook fit.
select * replace (chosen and group_id not in (from superseded_fits) as chosen) from textbook_candidates
