-- One row per class and component that can have a job, with the labour and the crew that its orders give.
-- Planned jobs speak first, and failures failing them.
with orders as (
    select asset_class, component, work_type = 'replacement' as is_planned, nullif(labour_hours, 0) as hours, crew
    from events
    join (
        select source_file, source_row, labour_hours, nullif(trim(crew), '') as crew
        from work_orders join sheet_accounts using (sheet_id)
        where labour_hours > 0 or crew is not null
    ) using (source_file, source_row)
    where not is_minor and work_type in ('replacement', 'failure')
),

hours as (
    select asset_class, component, coalesce(median(hours) filter (is_planned), median(hours)) as labour_hours
    from orders group by all
),

crews as (
    select asset_class, component, crew
    from orders
    where crew is not null
    group by asset_class, component, crew
    qualify row_number() over (
        partition by asset_class, component order by count(*) filter (is_planned) desc, count(*) desc, crew) = 1
),
parts as (
    select asset_class, component from components
    union select asset_class, component from risk_ranking
    union select asset_class, component from inspection_schedule
)
select asset_class, component, labour_hours, crew, consequence
from parts
left join hours using (asset_class, component)
left join crews using (asset_class, component)
left join pm_intervals using (asset_class, component)
order by asset_class, component
