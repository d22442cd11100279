-- One row per stocked part and what it fits.
create table stock (
    sheet_id BIGINT, source_row BIGINT, part_number VARCHAR, component VARCHAR, asset_class VARCHAR,
    quantity_per_job DOUBLE, unit_cost DOUBLE, lead_time_days DOUBLE, on_hand DOUBLE, on_order DOUBLE
);
