-- One row per detection, open or ended.
select asset_id, asset_class, component, position, parameter, detected_at, detected_value, severity_modifier, ended_at, ended_by,
       duration_hours, repair_hours, work_order_id, event_id,
       nullif(concat_ws(' ',
           case when worsening is null then 'There is no earlier reading to give a slope, so D is 1.' end,
           case when linked_by_readings then
               'The order and the readings do not name the same part, and are linked by the asset and the timing.' end,
           case when false_alarm then 'A single alarm that cleared: taken as false.' end
       ), '') as reason
from faults join severities using (fault_no)
