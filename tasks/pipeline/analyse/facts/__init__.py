"""What the records say, with no model."""

from wearout.tasks.pipeline.analyse.facts.booked_work import book_work
from wearout.tasks.pipeline.analyse.facts.kpis import work_out_kpis

STAGES = (book_work, work_out_kpis)
