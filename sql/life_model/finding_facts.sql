-- One row per class and component with an effect or a follow-up order: its model, and what its failures have cost.
-- A year is one of the records, or the longer time in which today's parts would gather as much service.
with spans as (
    select group_id, hours_between(min(started_at + (ended_at - started_at) * coalesce(entry_age / nullif(age, 0), 0)),
                                   max(ended_at)) / 8766 as recorded_years
    from lives where is_observed and group_id in (
        select group_id from life_models join components using (group_id)
        where early_window > 0 or retained_age_share > 0 or life_ratio is not null or follow_up_orders > 0)
    group by group_id
)
select life_models.*, follow_up_orders, follow_up_cost, failure_cost, observed_failures, taken_whole,
       nullif(usage_per_hour * 8760 * units_in_service, 0) as age_per_year,
       nullif(greatest(operating_time / age_per_year, recorded_years), 0) as years,
       observed_failures * failure_cost / years as yearly_loss,
       coalesce(observed_interval, 'inf') as interval
from life_models join components using (group_id) join spans using (group_id) join current_practice using (group_id)
order by group_id
