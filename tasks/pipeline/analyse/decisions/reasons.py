"""The advice in a planner's words. Its first sentence stands alone, since summaries show only that."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, isfinite, isnan
from typing import Any

import numpy as np

from reliability_core.decisions.recommendation import Advice, Requirements
from reliability_core.life_model.distributions import LifeModels
from wearout.tasks.foundations.figures import figure, percent
from wearout.tasks.pipeline.analyse.decisions.checks import Check
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.decisions.policies import why_no_optimum
from wearout.tasks.pipeline.analyse.fits.wording import unplaced_warning

# Advice that starts from today's practice, and not from the model's best age.
GROUNDS = {
    "remainder": "Run to failure: these failures name no part, so there is nothing to replace. Name it on orders.",
    "unfailed_step": "Replace at {interval}, a step up from {today}: nothing has worn out yet.",
    "unfailed": "Keep {today}: the records hold no failure that could set a better one.",
    "doubted": "Keep {today}: the model fails a check against the records, so nothing is claimed.",
    "irregular": "Keep {today}: parts go at no regular age, as on condition, and no age limit is surely better.",
    "barred": "Keep {today}: a longer one cannot be judged without knowing all that a failure costs.",
    "kept": "Keep {today}: the records do not show that any other is cheaper.",
    "step": "Replace at {interval}, a step up from {today}: longer may be better still, but few parts have been older.",
}


@dataclass(frozen=True)
class Explanation:
    """One group's row of `pm_intervals`, with what went into it."""

    group: int
    columns: dict[str, Any]
    groups: Groups
    models: LifeModels
    required: Requirements
    advice: Advice
    checks: list[Check]
    findings: list[str]
    currency: str | None

    def __getitem__(self, column: str) -> Any:
        return self.columns[column][self.group]

    def reason(self) -> str:
        verdict = [*self._task(), *self._verdict()]
        if self["evidence"] in ("none", "mtbf"):
            return " ".join([*verdict, *self.findings])
        basis = f"Weak evidence: i{self['basis'][1:]}" if self["weak_evidence"] else self["basis"]
        return " ".join([*verdict, *self._saving(), *self.findings, *self._costs(), basis, *self._cautions()])

    def _verdict(self) -> Iterator[str]:
        if self["ground"] != "model":
            current, interval = self["current_interval"], self["recommended_interval"]
            today = "today's practice" if isnan(current) else f"today's interval of {self._age(current)}"
            yield GROUNDS[self["ground"]].format(today=today, interval="" if isnan(interval) else self._age(interval))
        elif self["evidence"] in ("none", "mtbf"):
            yield from self._collect_data()
        elif self["action"] == "replace":
            yield from self._replace()
        elif not self["needs_task"]:
            yield from self._leave()

    def _task(self) -> Iterator[str]:
        if not self["needs_task"]:
            return
        if isfinite(days := self["test_days"]):
            yield f"Test it every {figure(days, 2)} days: its failure is hidden, so it may not be run to failure."
        else:
            yield f"Needs review: its failure has a {self['consequence']} consequence, so it may not be run to failure."
            yield "No replacement age is advised, so choose an inspection or a redesign."
        if not (self.groups.given_consequence[self.group] or self.groups.settings[self.group].consequence):
            yield "That is presumed from its name: set `consequence` if it is wrong."

    def _collect_data(self) -> Iterator[str]:
        if self.groups.observed_failures[self.group]:
            yield "Collect data: no failure has a known age, so wear cannot be judged."
        else:
            yield "Collect data: no failure is recorded that could set an interval."
        if isfinite(self["life_lower_bound"]):
            yield f"The mean life is at least {self._age(self['life_lower_bound'], 3)}, with 95% confidence."
        yield "For advice now, set `assumed` to a shape and scale from the maker or from experience."

    def _replace(self) -> Iterator[str]:
        interval, days = self["recommended_interval"], self["interval_days"]
        calendar = f" (about {figure(round(days))} days)" if 2 <= days < inf and self["age_unit"] != "days" else ""
        when = f"Replace {'every' if self['policy'] == 'block' else 'at'} {self._age(interval)}{calendar}"
        unconstrained = self.advice.unconstrained_interval[self.group]
        longest = self.advice.longest_reliable[self.group]
        if isfinite(longest) and not unconstrained <= longest:
            minimum = percent(self.required.minimum_reliability[self.group])
            yield f"{when}, to keep the minimum reliability of {minimum}."
            otherwise = "run to failure" if isnan(unconstrained) else f"replace at {self._age(unconstrained)}"
            yield f"Without that minimum, the advice would be to {otherwise}."
        elif self.required.needs_clear_wear[self.group]:
            yield f"{when}, which {self._target} of parts reach: without {self._lacking}, reliability decides."
        elif self.required.imposed[self.group]:
            yield f"{when}, by the `{self['policy']}` policy in the settings."
        elif self._minimal:
            yield f"{when}: repairs leave it as old as it was, and beyond this age they cost more than replacing."
        else:
            yield f"{when}: it wears out, and this costs {self._against_run_to_failure} running to failure."
        if self.required.imposed[self.group] and isfinite(self["run_to_failure_cost_rate"]):
            yield f"This costs {self._against_run_to_failure} running to failure."
        yield from self._certainty()
        yield from self._fitting_in(np.fmin(unconstrained, longest))

    def _certainty(self) -> Iterator[str]:
        lower, upper, chance = self["interval_lower"], self["interval_upper"], self["chance_beats_run_to_failure"]
        if self["evidence"] == "fixed":
            return
        subject = "The true age for that reliability" if self["policy"] == "reliability" else "The true best age"
        if isfinite(upper):
            yield f"{subject} is likely between {figure(lower)} and {self._age(upper, 3)}."
        elif isfinite(lower):
            yield f"{subject} is likely {self._age(lower, 3)} or more, and may be never."
        if isfinite(chance):
            yield f"The chance that it beats running to failure is {chance:.0%}."

    def _fitting_in(self, unrounded: float) -> Iterator[str]:
        interval, step = self["recommended_interval"], self.required.step[self.group]
        if interval < step * (1 - 1e-9):
            yield "One step of the planning grid would be too long to keep the reliability asked for."
        elif isfinite(step):
            yield f"It is fitted to the planning grid, from {self._age(unrounded)}."
        elif isnan(step) and self.groups.settings[self.group].planning_grid:
            yield "The planning grid cannot apply, because the usage is unknown."

    def _leave(self) -> Iterator[str]:
        unlikely_to_wear = self.advice.chance_of_wear[self.group] <= 0.5
        lead = "Keep repairing it" if self._minimal else "Run to failure"
        if self.required.needs_clear_wear[self.group]:
            if self["action"] == "collect_data":
                yield f"Collect data: it may wear, but without {self._lacking} the failures are too few to act on."
            else:
                yield f"{lead}: there is no clear sign of wear, so replacing by age would prevent few failures."
            yield f"Without {self._lacking} only reliability can set an interval:"
            yield f"{self._target} of parts reach {self._age(self['reliability_interval'])}."
        elif self.required.imposed[self.group]:
            why = why_no_optimum(self.groups, self.models, self.group, self["policy"])
            yield f"{lead}: the `{self['policy']}` policy in the settings has no optimum, because {why}."
        elif unlikely_to_wear:
            yield f"{lead}: failures do not come more often with age, so a new part is no safer than an old one."
        elif isfinite(self.advice.unconstrained_interval[self.group]):
            yield f"{lead}: no interval on the planning grid saves enough."
        elif self["planned_cost"] >= self["failure_cost"] and not self._minimal:
            booked = "on booked costs alone, " if self.groups.booked_only[self.group] else ""
            yield f"{lead}: {booked}a planned replacement costs as much as a failure, or more."
        else:
            least = percent(self.required.minimum_saving[self.group])
            yield f"{lead}: it wears too little for any interval to save {least} at these costs."
        if unlikely_to_wear and isfinite(self.required.minimum_reliability[self.group]):
            yield "The minimum reliability sets no interval, since replacing would not prevent failures."

    def _costs(self) -> Iterator[str]:
        break_even = self["break_even_failure_cost"]
        if not self.groups.has_costs[self.group]:
            unset = [key for key in ("planned_cost", "failure_cost") if not self[key] > 0]
            yield f"Set {' and '.join(unset)} for advice and a saving in money."
        elif self.groups.booked_only[self.group]:
            costs = f"{self._money(self['planned_cost'])} planned, {self._money(self['failure_cost'])} a failure"
            yield f"The costs ({costs}) rest on booked costs alone, which leave out lost production:"
            yield "set failure_cost, or downtime_cost_per_hour."
            if isnan(break_even) and self["action"] != "replace" and not self._minimal:
                yield "No failure cost would make replacement pay."
        if self.required.imposed[self.group] and self["action"] != "replace" and break_even < self["failure_cost"]:
            yield "The `cost` policy would advise an interval."
        elif isfinite(break_even) and (self.groups.booked_only[self.group] or self["action"] != "replace"):
            yield f"Replacement starts to pay at a failure cost of {self._money(break_even)}."

    def _saving(self) -> Iterator[str]:
        share, yearly = self["saving_share"], self["saving_per_year"]
        if self._minimal and self.groups.has_costs[self.group]:
            unset = ", so a saving needs current_interval" if isnan(share) and self["action"] == "replace" else ""
            yield f"A part that is only ever repaired has no steady cost{unset}."
        elif self.groups.has_costs[self.group] and isnan(self["run_to_failure_cost_rate"]):
            yield "Its fitted mean life is infinite, so running to failure has no long-run cost: check `distribution`."
        if isnan(share) or self["ground"] in ("barred", "kept") or (self["needs_task"] and share == 0):
            return
        if self["ground"] == "step" and share == 0:
            yield "No saving is claimed until parts have reached that age."
            return
        money = f", or {self._money(abs(yearly))} a year" if isfinite(yearly) else ""
        outcome = f"{'saves' if share >= 0 else 'adds'} {percent(abs(share))}{money}"
        if self["current_practice"] == "records" and isnan(self["current_interval"]):
            yield f"Against today's practice, whose other planned work is taken to go on, it {outcome}."
        elif self["current_practice"] != "run_to_failure":
            source = "as the records show it" if self["current_practice"] == "records" else "in the settings or plans"
            yield f"Against today's interval of {self._age(self['current_interval'])} {source}, it {outcome}."
        elif self["action"] == "replace" and isfinite(yearly):
            yield f"It {'saves' if share >= 0 else 'adds'} {self._money(abs(yearly))} a year."
        if yearly > 0 and self["saving_upper"] > self["saving_lower"]:
            yield f"It likely saves between {figure(self['saving_lower'])} and {self._money(self['saving_upper'])}."
        if isnan(yearly):
            yield "A yearly saving needs components in service, and their usage."

    def _cautions(self) -> Iterator[str]:
        if self.groups.trend[self.group] == "worsening" and not self._minimal:
            yield "Failures come faster as the assets age, which replacing this part does not cure: see trends."
        if self.groups.mixed_modes[self.group] and not self.findings:
            yield "The lives look like a mix of failure modes, so one interval may suit neither."
        if (unplaced := self.groups.unplaced_failures[self.group]) and self["evidence"] != "fixed":
            yield unplaced_warning(unplaced, self.groups.observed_failures[self.group])
        for check in self.checks:
            if check.is_off[self.group] and isfinite(check.expected[self.group]):
                yield f"A check fails: t{check.reason(self.group)[1:]}"
        if self["shared"]:
            yield f"It is taken to have had {self['shared']:,.0f} of the failures that name no part."
        if self.groups.plain.distribution[self.group] == "weibull3" != self.models.distribution[self.group]:
            yield "The failures are too few to count on a failure-free age, so the advice assumes none."

    @property
    def _minimal(self) -> bool:
        return self.groups.practice[self.group] == "minimal_repair"

    @property
    def _target(self) -> str:
        return percent(self.required.imposed_reliability[self.group])

    @property
    def _lacking(self) -> str:
        return "downtimes" if self.groups.settings[self.group].policy == "availability" else "costs"

    @property
    def _against_run_to_failure(self) -> str:
        share = 1 - self["cost_rate"] / self.advice.run_to_failure_cost_rate[self.group]
        return f"{percent(abs(share))} {'less' if share >= 0 else 'more'} than"

    def _age(self, age: float, digits: int = 4) -> str:
        return f"{figure(age, digits)} {self['age_unit']}"

    def _money(self, amount: float) -> str:
        return f"{figure(amount)} {self.currency}" if self.currency else figure(amount)
