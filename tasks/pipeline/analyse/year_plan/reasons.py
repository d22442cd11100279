"""Why each job is where the plan has it, and which limits the plan cannot meet."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from reliability_core.arrays import BoolArray, IntArray, floats
from wearout.tasks.foundations.figures import counted, total
from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.analyse.year_plan.limits import WEEKS, Plan
from wearout.tasks.pipeline.analyse.year_plan.options import Options
from wearout.tasks.pipeline.analyse.year_plan.year import Year

EXAMPLES = 5


class Reasons:
    def __init__(self, year: Year, options: Options, plan: Plan) -> None:
        self.year, self.options, self.plan, self.jobs = year, options, plan, year.jobs
        self.starts = np.searchsorted(options.job, np.arange(year.size + 1))

    def of_job(self, job: int) -> str | None:
        """None for a job that has its usual day, and is in time."""
        sentences = [self._why_placed(job)]
        if self._is_late_repeat[job]:
            days = counted(int(self.plan.days[job]) - int(self.plan.due[job]), "day")
            sentences.append(f"Counted from the day of the job before it, it is {days} late.")
        return " ".join(filter(None, sentences)) or None

    def warnings(self) -> Iterator[str]:
        year, jobs, days, budget = self.year, self.jobs, self.plan.days, self.year.settings.site.budget
        deferred = days >= year.end
        if budget is not None and year.other_cash + self.plan.cash > budget + 0.01:
            yield (
                f"The budget of {self._money(budget)} cannot be met. Breakdowns and other work will take "
                f"{self._money(year.other_cash)}, and the year {self._money(year.other_cash + self.plan.cash)}. "
                "The plan comes as near as it can, and defers no safety work for money. Raise budget under [site]."
            )
        late = ~deferred & (days > np.maximum(jobs["latest"], jobs["usual"])) & ~jobs["is_fixed"]
        late &= (jobs["turn"] == 1) | self._is_late_repeat
        left_behind = jobs["is_safety"] & self._is_late_repeat & ~late
        has_no_day = (np.bincount(jobs["part"], ~self.options.has_no_day) == 0)[jobs["part"]]
        unknown_hours = np.isnan(floats(jobs["labour_hours"]))
        no_crew = np.array([crew not in year.settings.crews for crew in jobs["crew"]]) & bool(year.crews)
        is_fault = jobs["is_repair"] & ~jobs["is_safety"] & (deferred | late)
        troubles = {
            "Faults may fail before their repair, which is late or deferred: {}. Make room for them.": is_fault,
            "Safety work is deferred: {}. Give its crew more hours, or add a shutdown.": jobs["is_safety"] & deferred,
            "Safety work is planned late: {}. Give its crew more hours, or add a shutdown.": jobs["is_safety"] & late,
            "Safety work is brought forward, which leaves its repeat late: {}. Do that by its due_on.": left_behind,
            "Jobs need a shutdown, and none suits them: {}. Add one under [[shutdowns]].": has_no_day,
            "Jobs take more than their crew's whole week: {}. Raise its hours_per_week.": self._too_long & deferred,
            "Begun work takes more than its crew's week: {}. Check its labour_hours.": self._overrun,
            "Jobs count against no crew's hours: {}. Set their crew, or list theirs under [crews].": no_crew,
            "Jobs count as no hours, since theirs are unknown: {}. Set labour_hours.": unknown_hours & (year.crew >= 0),
            "Jobs count as no cash, since theirs is unknown: {}. Set planned_cost.": np.isnan(floats(jobs["cash"]))
            & (budget is not None),
        }
        for message, which in troubles.items():
            if names := list(dict.fromkeys(jobs["name"][which])):
                yield message.format(first_few(names, EXAMPLES) + " (see year_plan)" * (len(names) > EXAMPLES))

    def _why_placed(self, job: int) -> str | None:
        jobs, option, risk = self.jobs, self.plan.option[job], self.plan.added_risk[job]
        if self.options.deferred[option]:
            what = "Safety work is deferred" if jobs["is_safety"][job] else "Deferred"
            added = (
                "The risk that this adds is unknown." if np.isnan(risk) else f"That adds {self._money(risk)} of risk."
            )
            return f"{what}: {self._why_deferred(self.options.job[option])}. {added}"
        moved = int(self.plan.days[job] - jobs["usual"][job])
        when = f"{counted(abs(moved), 'day')} {'later' if moved > 0 else 'earlier'}"
        if (shutdown := self.options.shutdown[option]) >= 0:
            why = "which it needs" if jobs["needs_shutdown"][job] else "where it stops no production"
            name = self.year.settings.shutdowns[shutdown].name
            return f'Planned {when + ", " if moved else ""}in the shutdown "{name}", {why}.'
        return f"Planned {when}, {self._why_moved(job)}." if moved and not jobs["is_fixed"][job] else None

    def _why_deferred(self, job: int) -> str:
        own, crew = np.arange(self.starts[job], self.starts[job + 1] - 1), self.jobs["crew"][job]
        if not own.size:
            return "it needs a shutdown, and none suits it"
        if self._too_long[job]:
            return f"it takes {self.year.hours[job]:g} hours, and the crew {crew} has {self.year.crews[crew]:g} a week"
        cheaper = own[self.plan.problem.cost[own] <= self.plan.problem.cost[own[-1] + 1]]
        where = " in the shutdown" if self.jobs["needs_shutdown"][job] else ""
        if not cheaper.size:
            return "waiting costs less than doing it so early" + where if where else "bringing it back would not pay"
        if not (free := cheaper[self._has_hours(cheaper)]).size:
            return f"the crew {crew} has no hours left for it{where}"
        if self._clashes(free).all():
            return f"a redundant partner is out on the days that are left{where}"
        return "waiting costs less" if self.year.settings.site.budget is None else "the budget does not cover it"

    def _why_moved(self, job: int) -> str:
        own, option = np.arange(self.starts[job], self.starts[job + 1]), self.plan.option[job]
        usual = own[self.options.day[own] == self.jobs["usual"][job]]
        weeks = self.year.week_of(np.array([self.options.day[option], self.jobs["usual"][job]]))
        if weeks[0] != weeks[1] and not self._has_hours(usual).all():
            return f"when the crew {self.jobs['crew'][job]} has the hours"
        if self._clashes(usual).any():
            return "so that it is not out with its redundant partner"
        if self._jobs_in_stop[self.plan.problem.stop[option]] > 1:
            return "to share a stop with another job on the asset"
        if self.options.day[option] == self.options.held[self.options.job[option]]:
            return "as it was last night, since moving it would not pay"
        return "to leave room for other work"

    def _has_hours(self, options: IntArray) -> BoolArray:
        job = self.options.job[options]
        row = np.where(
            self.year.crew[job] < 0, -1, self.year.crew[job] * WEEKS + self.year.week_of(self.options.day[options])
        )
        return np.asarray(self.year.hours[job] <= self._room[row] + 1e-6)

    def _clashes(self, options: IntArray) -> BoolArray:
        return np.asarray(self._is_blocked[self.plan.problem.stop[options]])

    def _money(self, value: float) -> str:
        return total(value, self.year.settings.site.currency)

    @cached_property
    def _is_late_repeat(self) -> BoolArray:
        """Repeats keep to the days that they would have with no limits, whatever becomes of the job before."""
        days = self.plan.days
        return np.asarray((self.jobs["turn"] > 1) & (days < self.year.end) & (days > np.ceil(self.plan.due)))

    @cached_property
    def _room(self) -> np.ndarray:
        """What is left of each limit, and last, of none."""
        problem = self.plan.problem
        return np.append(problem.limits - problem.usage[:, self.plan.option].sum(axis=1), np.inf)

    @cached_property
    def _jobs_in_stop(self) -> IntArray:
        stop = self.plan.problem.stop[self.plan.option]
        return np.bincount(stop[stop >= 0], minlength=self.plan.problem.stop_cost.size)

    @cached_property
    def _is_blocked(self) -> BoolArray:
        clashes = self.plan.problem.clashes
        return np.isin(np.arange(self._jobs_in_stop.size), clashes[:, ::-1][self._jobs_in_stop[clashes] > 0])

    @cached_property
    def _weekly_hours(self) -> np.ndarray:
        return np.array([*self.year.crews.values(), np.inf])[self.year.crew]

    @cached_property
    def _too_long(self) -> BoolArray:
        return np.asarray(self.year.hours > self._weekly_hours)

    @property
    def _overrun(self) -> BoolArray:
        fixed = self.jobs["is_fixed"]
        row = (self.year.crew + 1) * WEEKS + self.year.week_of(self.plan.days.astype(np.int64))
        return np.asarray(fixed & (np.bincount(row, self.year.hours * fixed)[row] > self._weekly_hours))
