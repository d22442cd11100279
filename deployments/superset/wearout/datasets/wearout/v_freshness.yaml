table_name: v_freshness
description: One row per site, with the age of its results and records.
schema: wearout
metrics: []
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: as_of, type: TIMESTAMP, verbose_name: Results as of, is_dttm: true}
- {column_name: currency, type: TEXT, verbose_name: Currency}
- {column_name: timezone, type: TEXT, verbose_name: Time zone}
- {column_name: run_id, type: TEXT}
- {column_name: days_since_run, type: BIGINT, verbose_name: Days old}
- {column_name: newest_record_at, type: TIMESTAMP, is_dttm: true}
- {column_name: newest_order_at, type: TIMESTAMP, verbose_name: Newest order, is_dttm: true}
- {column_name: records_start, type: TIMESTAMP, is_dttm: true}
- {column_name: records_end, type: TIMESTAMP, is_dttm: true}
- {column_name: rows_set_aside, type: BIGINT, verbose_name: Rows set aside}
- {column_name: warnings, type: BIGINT, verbose_name: Warnings}
uuid: 709b257d-e34f-5b0a-a345-8bef1ee7d82e
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
