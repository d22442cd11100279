"""What the records say, with no model."""

from wearout.tasks.pipeline.analyse.facts.booked_work import book_work
from wearout.tasks.pipeline.analyse.facts.kpis import work_out_kpis
from wearout.tasks.pipeline.analyse.facts.reconciliation import reconcile
from wearout.tasks.pipeline.analyse.facts.routine import review_routine_work

STAGES = (book_work, work_out_kpis, review_routine_work, reconcile)
