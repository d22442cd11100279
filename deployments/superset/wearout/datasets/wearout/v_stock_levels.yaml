table_name: v_stock_levels
description: One row per part.
schema: wearout
metrics: []
columns:
- {column_name: site, type: TEXT, verbose_name: Site}
- {column_name: as_of, type: TIMESTAMP, verbose_name: Results as of, is_dttm: true}
- {column_name: currency, type: TEXT, verbose_name: Currency}
- {column_name: timezone, type: TEXT, verbose_name: Time zone}
- {column_name: part_number, type: TEXT, verbose_name: Part number}
- {column_name: fits, type: TEXT, verbose_name: Fits}
- {column_name: demand_per_year, type: DOUBLE PRECISION, verbose_name: Demand per year}
- {column_name: stock_level, type: BIGINT, verbose_name: Stock level}
- {column_name: fill_rate, type: DOUBLE PRECISION, verbose_name: Fill rate}
- {column_name: on_hand, type: DOUBLE PRECISION, verbose_name: On hand}
- {column_name: on_order, type: DOUBLE PRECISION, verbose_name: On order}
- {column_name: order_now, type: BIGINT, verbose_name: Order now}
- {column_name: order_cost, type: DOUBLE PRECISION, verbose_name: Order cost}
uuid: 63611c59-6903-5ff4-bf5b-212a3a15b994
database_uuid: fa5fb463-d6b7-55ec-a1af-6598127527a0
version: 1.0.0
