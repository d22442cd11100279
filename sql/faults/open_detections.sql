-- One row per open detection, with its forecast. Those on one part are one job, led by the likeliest to fail.
select dense_rank() over (order by asset_id, faults.component, position) as job_no, faults.* exclude (repair_hours), fault_forecasts.* exclude (fault_no),
       pf_interval_hours, mttf_basis, mttf_story, route_history.repair_hours, failure_repair_hours, lead_time_days,
       row_number() over job as place_in_job, first_value(faults.parameter) over job as leading_parameter
from fault_forecasts join faults using (fault_no) join route_history using (route_id)
window job as (partition by asset_id, faults.component, position order by
    failure_probability desc nulls last, ttfe_probability desc nulls last, detected_at, faults.parameter)
