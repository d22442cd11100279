-- One row per figure of a system that moved since the last run, by more than its simulations can differ by chance.
with figures as (
    select
        system_id,
        unnest(['availability', 'reliability']) as field,
        unnest([before.availability, before.reliability]) as previous,
        unnest([now.availability, now.reliability]) as "current",
        unnest([
            sampling_margin(before.availability_method, before.availability_lower, before.availability_upper)
                + sampling_margin(now.availability_method, now.availability_lower, now.availability_upper),
            sampling_margin(before.reliability_method, before.simulated_reliability_lower, before.simulated_reliability_upper)
                + sampling_margin(now.reliability_method, now.simulated_reliability_lower, now.simulated_reliability_upper)
        ]) as margin
    from system_availability as now
    full join previous_system_availability as before using (system_id)
)

select
    system_id as subject, field, round(previous, 8)::VARCHAR as previous, round("current", 8)::VARCHAR as "current",
    case
        when figures.previous is null then 'The system, or this figure of it, is new in the results.'
        when figures."current" is null then 'The system, or this figure of it, is no longer in the results.'
        when $settings_changed then 'The site''s settings changed, and perhaps its members'' ages, fits or faults.'
        else 'Its members'' ages, fits or open faults changed.'
    end as reason,
    'system' as kind, abs(figures."current" - figures.previous) as stake,
    'system_availability' as source_table
from figures
where (previous is null) != ("current" is null)
    or abs("current" - previous) > greatest(
        $margins * margin,
        if(field = 'reliability', $reliability_step, greatest($downtime_share * (1 - previous), $availability_step))
    )
