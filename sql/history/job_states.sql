-- One row per job on tonight's list, with its state.
select work_key, state, is_withdrawn, work_order_id
from job_facts join transitions using (previous_state, need, progress)
where state != 'unlisted'
