"""Published tables of what engineers have decided."""

from wearout.tasks.foundations.tables.declaration import Table

TABLES: tuple[Table, ...] = ()
