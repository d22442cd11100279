table_name: v_asset_risk
description: One row per asset in service.
schema: wearout
metrics: []
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: as_of, type: TIMESTAMP, verbose_name: Results as of, is_dttm: true}
- {column_name: currency, type: TEXT, verbose_name: Currency}
- {column_name: timezone, type: TEXT, verbose_name: Time zone}
- {column_name: asset_id, type: TEXT, verbose_name: Asset}
- {column_name: asset_class, type: TEXT, verbose_name: Class}
- {column_name: location, type: TEXT}
- {column_name: criticality, type: TEXT}
- {column_name: horizon_days, type: DOUBLE PRECISION, verbose_name: Within days}
- {column_name: expected_failures, type: DOUBLE PRECISION, verbose_name: Expected failures}
- {column_name: expected_loss, type: DOUBLE PRECISION, verbose_name: Expected loss}
- {column_name: riskiest_component, type: TEXT, verbose_name: Riskiest part}
- {column_name: riskiest_probability, type: DOUBLE PRECISION}
- {column_name: overdue_parts, type: BIGINT}
- {column_name: open_faults, type: BIGINT, verbose_name: Open faults}
- {column_name: risk_rank, type: BIGINT}
uuid: 6a3e79d4-d6db-5f4f-8d8c-7229f4f70ee7
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
