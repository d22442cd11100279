-- One row per group and length of gap. Gaps of over a month are rounded to a tenth of their length.
select group_id, is_failure as after_failure, next_failed as failed, count(*)::DOUBLE as count,
       case when days <= 30 then days else round(exp(round(ln(greatest(days, 1)), 1))) end::DOUBLE as gap_days
from job_gaps where days > 0
group by all order by all
