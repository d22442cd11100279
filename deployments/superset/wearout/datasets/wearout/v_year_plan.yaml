table_name: v_year_plan
description: One row per job in the twelve months ahead, deferred ones included.
schema: wearout
metrics: []
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: as_of, type: TIMESTAMP, verbose_name: Results as of, is_dttm: true}
- {column_name: currency, type: TEXT, verbose_name: Currency}
- {column_name: timezone, type: TEXT, verbose_name: Time zone}
- {column_name: work_key, type: TEXT, verbose_name: Work key}
- {column_name: task, type: TEXT, verbose_name: Task}
- {column_name: asset_id, type: TEXT, verbose_name: Asset}
- {column_name: asset_class, type: TEXT, verbose_name: Class}
- {column_name: component, type: TEXT, verbose_name: Component}
- {column_name: position, type: TEXT, verbose_name: Position}
- {column_name: location, type: TEXT, verbose_name: Location}
- {column_name: planned_on, type: DATE, verbose_name: Planned on, is_dttm: true}
- {column_name: due_on, type: DATE, verbose_name: Due on, is_dttm: true}
- {column_name: shutdown, type: TEXT, verbose_name: Shutdown}
- {column_name: crew, type: TEXT, verbose_name: Crew}
- {column_name: labour_hours, type: DOUBLE PRECISION, verbose_name: Labour hours}
- {column_name: cash_cost, type: DOUBLE PRECISION, verbose_name: Cash cost}
- {column_name: deferred, type: BOOLEAN, verbose_name: Deferred}
- {column_name: is_safety, type: BOOLEAN, verbose_name: Is safety}
- {column_name: added_risk, type: DOUBLE PRECISION, verbose_name: Added risk}
- {column_name: reason, type: TEXT, verbose_name: Reason}
uuid: 1f889ecf-3a59-56a8-9b2a-e5617082e115
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
