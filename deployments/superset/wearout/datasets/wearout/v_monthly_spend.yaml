table_name: v_monthly_spend
description: One row per month and class, with its cost and downtime.
schema: wearout
metrics:
- {metric_name: Cost, expression: sum(cost)}
- {metric_name: Hours down, expression: sum(downtime_hours)}
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: as_of, type: TIMESTAMP, verbose_name: Results as of, is_dttm: true}
- {column_name: currency, type: TEXT, verbose_name: Currency}
- {column_name: timezone, type: TEXT, verbose_name: Time zone}
- {column_name: month, type: DATE, is_dttm: true}
- {column_name: asset_class, type: TEXT, verbose_name: Class}
- {column_name: jobs, type: BIGINT}
- {column_name: failures, type: BIGINT}
- {column_name: minor_repairs, type: BIGINT}
- {column_name: cost, type: DOUBLE PRECISION}
- {column_name: corrective_cost, type: DOUBLE PRECISION}
- {column_name: planned_cost, type: DOUBLE PRECISION}
- {column_name: other_cost, type: DOUBLE PRECISION}
- {column_name: downtime_hours, type: DOUBLE PRECISION}
- {column_name: asset_years, type: DOUBLE PRECISION}
- {column_name: part_month, type: BOOLEAN}
uuid: f8ea8239-6531-59ab-b4b5-2bbc85dd85c6
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
