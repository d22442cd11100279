-- One row per detection: its step from the reading before, with the time in the slope's unit.
select fault_no, worsening, worsening_hours / slope_unit_hours as elapsed, slope_scale from faults join routes using (route_id)
