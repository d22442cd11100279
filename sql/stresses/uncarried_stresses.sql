-- One row per group with stresses that no test carries to service: its lives share one, or some cannot be used.
select group_id, asset_class, component, max(stress) as stress, count(unusable) as unusable_rows
from lives left join (select life_id, unusable, true as set_apart from stressed_lives) using (life_id)
where used and stress is not null and (set_apart is null or unusable is not null)
group by all
order by group_id
