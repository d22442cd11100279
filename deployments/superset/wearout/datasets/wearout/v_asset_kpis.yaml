table_name: v_asset_kpis
description: One row per asset, with the last twelve months beside the twelve before.
schema: wearout
metrics: []
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: as_of, type: TIMESTAMP, verbose_name: Results as of, is_dttm: true}
- {column_name: currency, type: TEXT, verbose_name: Currency}
- {column_name: timezone, type: TEXT, verbose_name: Time zone}
- {column_name: asset_id, type: TEXT, verbose_name: Asset}
- {column_name: asset_class, type: TEXT, verbose_name: Class}
- {column_name: location, type: TEXT, verbose_name: Location}
- {column_name: downtime_source, type: TEXT, verbose_name: Downtime is}
- {column_name: observed_hours, type: DOUBLE PRECISION, verbose_name: Observed (h)}
- {column_name: breakdowns, type: BIGINT, verbose_name: Breakdowns}
- {column_name: downtime_hours, type: DOUBLE PRECISION, verbose_name: Downtime (h)}
- {column_name: cost, type: DOUBLE PRECISION, verbose_name: Cost}
- {column_name: mtbf_hours, type: DOUBLE PRECISION, verbose_name: MTBF (h)}
- {column_name: mttr_hours, type: DOUBLE PRECISION, verbose_name: MTTR (h)}
- {column_name: availability, type: DOUBLE PRECISION, verbose_name: Availability}
- {column_name: planned_share, type: DOUBLE PRECISION, verbose_name: Planned share}
- {column_name: previous_observed_hours, type: DOUBLE PRECISION, verbose_name: Previous observed hours}
- {column_name: previous_breakdowns, type: BIGINT, verbose_name: Breakdowns a year earlier}
- {column_name: previous_downtime_hours, type: DOUBLE PRECISION, verbose_name: Downtime a year earlier (h)}
- {column_name: previous_cost, type: DOUBLE PRECISION, verbose_name: Cost a year earlier}
- {column_name: previous_mtbf_hours, type: DOUBLE PRECISION, verbose_name: Previous mtbf hours}
- {column_name: previous_mttr_hours, type: DOUBLE PRECISION, verbose_name: Previous mttr hours}
- {column_name: previous_availability, type: DOUBLE PRECISION, verbose_name: Previous availability}
- {column_name: previous_planned_share, type: DOUBLE PRECISION, verbose_name: Previous planned share}
uuid: e08094ae-3a7e-538e-837b-0a64d4e41e02
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
