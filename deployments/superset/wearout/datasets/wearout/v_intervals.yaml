table_name: v_intervals
description: One row per class and component, with the advice and the engineers' word on it.
schema: wearout
metrics: []
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: as_of, type: TIMESTAMP, verbose_name: Results as of, is_dttm: true}
- {column_name: currency, type: TEXT, verbose_name: Currency}
- {column_name: timezone, type: TEXT, verbose_name: Time zone}
- {column_name: asset_class, type: TEXT, verbose_name: Class}
- {column_name: component, type: TEXT, verbose_name: Component}
- {column_name: action, type: TEXT, verbose_name: Advice}
- {column_name: held_interval, type: DOUBLE PRECISION, verbose_name: Advised interval}
- {column_name: current_interval, type: DOUBLE PRECISION, verbose_name: Today's interval}
- {column_name: age_unit, type: TEXT, verbose_name: Unit}
- {column_name: saving_per_year, type: DOUBLE PRECISION, verbose_name: Saving a year}
- {column_name: approval, type: TEXT, verbose_name: Approval}
- {column_name: approved_interval, type: DOUBLE PRECISION, verbose_name: Approved interval}
- {column_name: consequence, type: TEXT}
- {column_name: weak_evidence, type: BOOLEAN, verbose_name: Weak evidence}
- {column_name: failures, type: BIGINT}
- {column_name: units_in_service, type: BIGINT}
- {column_name: reason, type: TEXT}
uuid: 455339b1-4291-5828-aa22-b817c2fc0898
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
