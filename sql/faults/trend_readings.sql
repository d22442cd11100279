-- One row per reading with a value. Hours count from as_of.
select reading_no, value, hours_between(as_of(), inspected_at) as hours from readings where value is not null order by reading_no
