-- One row per parameter that moved before past failures, beside the alarm that is set.
select asset_class, component, parameter, case when rising then 'rising' else 'falling' end as direction,
       alarm as suggested_alarm, usual as usual_value, at_failure as value_at_failure, caught_share,
       case when rising then alarm_high else alarm_low end as alarm_limit,
       case when not has_alarm then 'not_set'
            when usual >= alarm_high or usual <= alarm_low then 'always_on'
            when at_failure >= alarm_high or at_failure <= alarm_low then 'sound' else 'too_late' end as alarm_state
from learnt_alarms join routes using (route_id)
