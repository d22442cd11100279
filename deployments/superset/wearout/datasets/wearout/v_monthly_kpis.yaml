table_name: v_monthly_kpis
description: One row per site, class or location, and month.
schema: wearout
metrics:
- {metric_name: Breakdowns, expression: sum(breakdowns)}
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: as_of, type: TIMESTAMP, verbose_name: Results as of, is_dttm: true}
- {column_name: currency, type: TEXT, verbose_name: Currency}
- {column_name: timezone, type: TEXT, verbose_name: Time zone}
- {column_name: level, type: TEXT, verbose_name: Level}
- {column_name: name, type: TEXT, verbose_name: Name}
- {column_name: month, type: DATE, verbose_name: Month, is_dttm: true}
- {column_name: part_month, type: BOOLEAN, verbose_name: Part month}
- {column_name: downtime_source, type: TEXT, verbose_name: Downtime is}
- {column_name: observed_hours, type: DOUBLE PRECISION, verbose_name: Observed (h)}
- {column_name: breakdowns, type: BIGINT, verbose_name: Breakdowns}
- {column_name: downtime_hours, type: DOUBLE PRECISION, verbose_name: Downtime (h)}
- {column_name: cost, type: DOUBLE PRECISION, verbose_name: Cost}
- {column_name: mtbf_hours, type: DOUBLE PRECISION, verbose_name: MTBF (h)}
- {column_name: mttr_hours, type: DOUBLE PRECISION, verbose_name: MTTR (h)}
- {column_name: availability, type: DOUBLE PRECISION, verbose_name: Availability}
- {column_name: planned_share, type: DOUBLE PRECISION, verbose_name: Planned share}
uuid: 04ea8945-065b-516f-8673-5b2894944181
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
