-- One row per landmark and detection that was open then, with the last reading that was known.
with open_then as (
    select landmark_no, fault_no, route_id, side, series_id, stint_start, first_past_alarm_no, last_no, landmarks.inspected_at,
           landmarks.hours, landmarks.hours - detected_hours as running_hours
    from landmarks join watched_lives as lives using (life_no)
    join faults using (asset_id, component) join fault_times using (fault_no)
    where faults.position is not distinct from lives.position and landmarks.inspected_at >= detected_at
      and (landmarks.inspected_at < faults.ended_at) is not false
)
select open_then.* exclude (last_no, inspected_at), least(reading_no, last_no) as last_no
from open_then asof join readings on readings.series_id = open_then.series_id and readings.inspected_at <= open_then.inspected_at
order by route_id, landmark_no, fault_no
