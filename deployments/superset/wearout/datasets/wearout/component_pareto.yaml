table_name: component_pareto
description: One row per class and component with any booked work.
schema: wearout
metrics:
- {metric_name: Share of cost, expression: sum(cost_share)}
- {metric_name: Share of downtime, expression: sum(downtime_share)}
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: asset_class, type: TEXT, verbose_name: Class}
- {column_name: component, type: TEXT, verbose_name: Component}
- {column_name: cost, type: DOUBLE PRECISION}
- {column_name: downtime_hours, type: DOUBLE PRECISION}
- {column_name: cost_rank, type: BIGINT}
- {column_name: cost_share, type: DOUBLE PRECISION}
- {column_name: downtime_rank, type: BIGINT}
- {column_name: downtime_share, type: DOUBLE PRECISION}
uuid: 15bbde34-2258-58a3-ba5d-a0e4ffc3be5c
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
