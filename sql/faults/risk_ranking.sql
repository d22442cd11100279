-- One row per open detection, in order of repair. Detections on one part share their job's rank and dates.
with detections as (
    select * exclude (hours_to_limit) from open_detections join consequences using (fault_no) join limit_times using (fault_no)
),
limits as (
    select job_no, count(*) as parameters, min(hours_to_limit_now) as hours_to_limit,
           min(hours_to_limit_now - repair_hours) as own_start_hours
    from detections group by all
),
-- The system's own best date takes over where it differs from the date that it was given.
jobs as (
    select job_no, parameters, hours_to_limit, partner.reason as partner_story,
           failure_probability * ranking_consequence as score, uncovered, ttfe_probability, ranking_consequence, detected_at,
           hours_between(as_of(), best_repair_at) as best_hours,
           case when best_repair_at > given_at + interval 1 minute then greatest(best_hours, own_start_hours)
                when best_repair_at < given_at - interval 1 minute or given_at is null then least(best_hours, own_start_hours)
                else own_start_hours end - lead_time_days * 24 as start_hours
    from (select *, uncovered_share as uncovered from detections where place_in_job = 1) as leading_detection
    join limits using (job_no)
    left join (select asset_id, component, position, repair_by as given_at from open_faults) as given
        on (given.asset_id, given.component) = (leading_detection.asset_id, leading_detection.component)
        and given.position is not distinct from leading_detection.position
    left join fault_redundancy as partner on (partner.asset_id, partner.component) = (given.asset_id, given.component)
),
ranked as (
    select job_no, parameters, hours_to_limit, start_hours, partner_story,
           score / nullif(max(score) over (), 0) as relative_risk,
           row_number() over (order by score::FLOAT desc nulls last, ranking_consequence desc, uncovered desc,
                              ttfe_probability desc nulls last, detected_at, job_no) as risk_rank
    from jobs
)
select risk_rank, place_in_job, asset_id, asset_class, component, position, parameter, detected_at, latest_at, latest_value,
       alarm_limit, failure_limit, severity_modifier, pf_interval_hours as mttf_hours, mttf_basis, ttfe_probability,
       failure_probability, basis, learnt, remaining_life_days, remaining_life_lower_days, remaining_life_upper_days,
       criticality, criticality_weight, uncovered_share, consequence,
       case when place_in_job = 1 then failure_probability * consequence end as risk,
       case when place_in_job = 1 then failure_probability * consequence / criticality_weight end as expected_loss,
       case when place_in_job = 1 then relative_risk end as relative_risk,
       as_of() + to_seconds(floor(hours_to_limit * 3600)) as limit_reached_at,
       as_of() + to_seconds(floor(case when start_hours < 0 then 0 else start_hours end * 3600)) as repair_by,
       start_hours <= 0 as late,
       concat_ws(' ',
           case when place_in_job > 1 then format('One job with {}, whose row carries the risk.', leading_parameter)
                when parameters > 1 then format('{} parameters are in alarm on this component, and are one job.', parameters) end,
           case when past_failure_limit then 'The latest reading is at or past the failure limit.' end,
           case when learnt then 'The forecast is learnt from how all this component''s parameters moved before past failures.'
                when learnt_limit is not null then format('Follows the trend to {:.3g}, where past faults failed.', learnt_limit)
                when starts_with(basis, 'trend') then format('Follows the trend of the readings to {:g}.', failure_limit)
                when uses_level then 'One reading shows no trend yet, so the usual pace is assumed.' end,
           case when basis = 'none' then 'There is no basis for a probability, so it comes after those that have one.' end,
           mttf_story,
           case when last_no > last_alarm_no then 'The latest reading is normal; a second one closes it.' end,
           case when false_alarm_chance >= 0.05 then format(
               'One alarm alone: there is a {:.0f}% chance that it is false, which is allowed for.', 100 * false_alarm_chance) end,
           case when hours_between(latest_at, as_of()) > coalesce(pf_interval_hours, 90 * 24) then format(
               'It was last inspected {:.0f} days ago: inspect it again, as it may have been repaired unrecorded.',
               hours_between(latest_at, as_of()) / 24) end,
           case when not is_known then 'The asset is in no register and on no order.' end,
           cost_story, partner_story,
           case when start_hours <= 0 then 'There is no time to spare: start now.'
                when start_hours is null and basis <> 'none' then 'The risk never reaches the limit, so there is no repair date.' end,
           case when remaining_life_upper_days is null and basis <> 'none' then 'It may last for over a century.' end
       ) as reason
from detections join ranked using (job_no)
