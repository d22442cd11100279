table_name: v_budget
description: One row per month ahead, class and category of work.
schema: wearout
metrics:
- {metric_name: Cash, expression: sum(cash_cost)}
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: as_of, type: TIMESTAMP, verbose_name: Results as of, is_dttm: true}
- {column_name: currency, type: TEXT, verbose_name: Currency}
- {column_name: timezone, type: TEXT, verbose_name: Time zone}
- {column_name: month, type: DATE, verbose_name: Month, is_dttm: true}
- {column_name: asset_class, type: TEXT, verbose_name: Class}
- {column_name: category, type: TEXT, verbose_name: Category}
- {column_name: cash_cost, type: DOUBLE PRECISION, verbose_name: Cash cost}
- {column_name: lost_production_cost, type: DOUBLE PRECISION, verbose_name: Lost production cost}
uuid: b92d9ac2-0d5e-5a4d-8d10-1b1e99135d57
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
