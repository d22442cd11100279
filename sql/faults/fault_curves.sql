-- One row per open detection and point in time.
select distinct on (fault_no, point_at) asset_id, asset_class, component, position, parameter,
       as_of() + to_seconds(round(ahead * 3600)) as point_at,
       hours_between(detected_at, point_at) as hours_since_detection, curve_points.* exclude (fault_no, ahead)
from curve_points join faults using (fault_no)
where coalesce(ttfe_probability, failure_probability, projected_value) is not null
order by fault_no, point_at, ahead desc
