table_name: v_work_today
description: One row per job that is due, overdue ones included.
schema: wearout
metrics: []
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: as_of, type: TIMESTAMP, verbose_name: Results as of, is_dttm: true}
- {column_name: currency, type: TEXT, verbose_name: Currency}
- {column_name: timezone, type: TEXT, verbose_name: Time zone}
- {column_name: priority, type: BIGINT, verbose_name: Priority}
- {column_name: work_key, type: TEXT}
- {column_name: task, type: TEXT, verbose_name: Task}
- {column_name: short_text, type: TEXT, verbose_name: Job}
- {column_name: asset_id, type: TEXT, verbose_name: Asset}
- {column_name: asset_class, type: TEXT, verbose_name: Class}
- {column_name: component, type: TEXT, verbose_name: Component}
- {column_name: position, type: TEXT, verbose_name: Position}
- {column_name: planned_on, type: DATE, verbose_name: Planned, is_dttm: true}
- {column_name: due_on, type: DATE, verbose_name: Due, is_dttm: true}
- {column_name: days_to_due, type: BIGINT}
- {column_name: approval, type: TEXT, verbose_name: Approval}
- {column_name: work_order_id, type: TEXT, verbose_name: Open order}
- {column_name: done_with, type: TEXT}
- {column_name: stop_key, type: TEXT}
- {column_name: failure_probability, type: DOUBLE PRECISION, verbose_name: Chance of failing}
- {column_name: expected_loss, type: DOUBLE PRECISION, verbose_name: Expected loss}
- {column_name: horizon_days, type: DOUBLE PRECISION, verbose_name: Within days}
- {column_name: location, type: TEXT}
- {column_name: criticality, type: TEXT}
- {column_name: reason, type: TEXT}
uuid: e5786aff-3672-5d06-af61-ad4f2b53f65b
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
