"""A night, in order: ingest, meaning, validate, warehouse, analyse, publish and report. `service` runs it."""
