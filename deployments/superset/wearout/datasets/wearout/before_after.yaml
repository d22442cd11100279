table_name: before_after
description: One row per approval in force.
schema: wearout
metrics: []
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: asset_class, type: TEXT, verbose_name: Class}
- {column_name: component, type: TEXT, verbose_name: Component}
- {column_name: decided_on, type: DATE, verbose_name: Approved on, is_dttm: true}
- {column_name: failures_after, type: BIGINT, verbose_name: Failures since}
- {column_name: expected_failures_after, type: DOUBLE PRECISION, verbose_name: At the rate before}
- {column_name: verdict, type: TEXT, verbose_name: Verdict}
- {column_name: reason, type: TEXT}
uuid: dc87de30-7b1f-5242-bb91-ff432b202e8a
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
