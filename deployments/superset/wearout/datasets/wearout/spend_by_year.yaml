table_name: spend_by_year
description: One row per site and calendar year.
schema: wearout
metrics:
- {metric_name: Failures per asset-year, expression: max(failures_per_asset_year)}
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: year, type: BIGINT}
- {column_name: part_year, type: BOOLEAN}
- {column_name: failures_per_asset_year, type: DOUBLE PRECISION, verbose_name: Failures per asset-year}
uuid: 572484b3-7998-5bf7-a3b9-e3b766a7a3bc
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
