-- One row per day from which a year is budgeted: the records' end, and the same day of each earlier year that is scored.
-- `years` are the whole years of records that it goes by. One that lacks only a fortnight is whole.
select origin, (ended - to_years(origin::INT))::DATE as origin_day, began,
       greatest(least((origin_day - began + 14) // 365, $most_years), 1) as years,
       least(greatest(round((origin_day - began) / 30.44), 1), 12)::BIGINT as months
from costed_period, range($most_scored + 1) as origins (origin)
where origin_day - began + 14 >= 365 or origin = 0 and days >= $least_days
