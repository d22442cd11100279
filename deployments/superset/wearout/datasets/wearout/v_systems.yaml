table_name: v_systems
description: One row per system.
schema: wearout
metrics: []
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: as_of, type: TIMESTAMP, verbose_name: Results as of, is_dttm: true}
- {column_name: currency, type: TEXT, verbose_name: Currency}
- {column_name: timezone, type: TEXT, verbose_name: Time zone}
- {column_name: system_id, type: TEXT, verbose_name: System}
- {column_name: structure, type: TEXT}
- {column_name: top_level, type: BOOLEAN}
- {column_name: mission_hours, type: DOUBLE PRECISION, verbose_name: Mission (hours)}
- {column_name: reliability_with_repair, type: DOUBLE PRECISION, verbose_name: Gets through mission}
- {column_name: availability, type: DOUBLE PRECISION, verbose_name: Availability}
- {column_name: simulated_availability, type: DOUBLE PRECISION}
- {column_name: expected_outages, type: DOUBLE PRECISION}
- {column_name: expected_downtime_hours, type: DOUBLE PRECISION, verbose_name: Expected downtime (h)}
- {column_name: expected_lost_production, type: DOUBLE PRECISION}
- {column_name: reason, type: TEXT}
- {column_name: recorded_availability, type: DOUBLE PRECISION, verbose_name: Recorded availability}
uuid: 84f3a9e7-9c64-51a5-818c-81f3605f0e14
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
