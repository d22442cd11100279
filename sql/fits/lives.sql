-- One row per component life. A view, since few lives change and the table can be very large.
select rebuilt_lives.* replace (used and why_left_out is null as used, coalesce(why_left_out, reason) as reason)
from rebuilt_lives left join lives_left_out using (life_id)
