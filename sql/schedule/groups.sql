-- One row per class and component: all that its forecast needs.
with unknown_ages as (select group_id, count(*) as unaged from parts_in_service where not age_known group by group_id),
-- Advice that makes no work changes nothing, so today's practice goes on.
advice as (
    select group_id, evidence, current_interval, practice, booked_only, many_unplaced, at_odds, other_work_shape,
           other_work_scale,
           coalesce(approval = 'approved' or approval = 'proposed' and trusted and not $require_approval, false) as followed,
           if(followed, working_interval, current_interval) as worked_interval, worked_interval is not null as replaced
    from pm_intervals
),
models as (select group_id, distribution, shape, scale, threshold, unplaced_rate, wear_out_failures, parts_differ from life_models)
select asset_class, component, usage_per_hour, followed, current_interval, worked_interval,
       distribution, shape, scale, threshold,
       -- Failures that name no position end no life, but they need parts too.
       unplaced_rate,
       coalesce(minor_repairs * minor_repair_cost / nullif(operating_time, 0), 0) as minor_cost_rate,
       failure_cost, planned_cost, other_work_shape, other_work_scale,
       -- Without an interval there are no fixed dates, and each part's own age counts.
       if(practice = 'block' and not replaced, 'age', practice) as practice,
       -- The failures from which the rate is known, for the spread of demand. An assumed or tested life counts as 3.
       case when evidence = 'fixed' then 'inf'::DOUBLE
            when evidence in ('none', 'mtbf') then observed_failures
            else greatest(wear_out_failures + if(evidence in ('assumed', 'accelerated'), 3, 0), 1) end as known_from,
       if(scale is null, 'The records are too few for a life model.', concat_ws(' ',
           case when replaced and not followed then 'From today''s ages, if parts are replaced as they are today.'
                when replaced then 'From today''s ages, if parts are replaced as recommended.'
                when other_work_scale is not null then 'From today''s ages, with no age limit.'
                else 'From today''s ages, if parts run to failure.' end,
           case when other_work_scale is not null then 'Planned work at no regular age goes on as it has.' end,
           case when unaged > 0
                    then format('For {:,} of them, the age used is a lower bound.', unaged) end,
           case when at_odds then 'The life model is at odds with the rest of the records.' end,
           case when parts_differ then 'Each part fails at its own rate.' end,
           case when unplaced_rate > 0 and many_unplaced
                    then 'Many failures name no position, and are added at their past rate.' end,
           case when minor_cost_rate > 0 then 'The cost includes minor repairs at their past rate.' end,
           case when is_remainder then 'These are the failures that name no part.' end,
           case when failure_cost is null or (replaced or other_work_scale is not null) and planned_cost is null then 'Costs are unknown.'
                when booked_only then 'The cost leaves out lost production.' end
       )) as reason
from components
join advice using (group_id)
join models using (group_id)
left join unknown_ages using (group_id)
order by group_id
