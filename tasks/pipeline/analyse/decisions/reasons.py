"""The advice in a planner's words. Its first sentence stands alone, since summaries show only that."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, isfinite, isnan
from typing import Any

import numpy as np

from reliability_core.decisions.limit_step import Move
from reliability_core.decisions.recommendation import Advice, Requirements
from wearout.tasks.foundations.figures import about_age, about_days, number, percent, probability
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.decisions.policies import why_no_optimum
from wearout.tasks.pipeline.analyse.fits.wording import unplaced_warning

# Advice that starts from today's practice, and not from the model's best age.
GROUNDS = {
    "no_part_named": "Run to failure: these failures name no part, so there is nothing to replace. Name it on orders.",
    "failed_check": "Keep {today}: the model fails a check against the records, so nothing is claimed.",
    "fails_too_often": "Look for the cause: it fails every few days, and no interval is a cure for that.",
    "few_cost_orders": "Keep {today}: {thin_cost}. Give it in review.xlsx, or set it in wearout.toml.",
    "no_wear_out_yet": "Keep {today}: the records hold no failure that could set a better one.",
    "on_condition": "Keep {today}: parts go at no regular age, as on condition, and no age limit is surely better.",
    "no_new_evidence": "Keep {today}: replacing now looks a little cheaper, but on no new evidence of its own.",
    "costs_incomplete": "Keep {today}: a longer one cannot be judged without knowing all that a failure costs.",
    "no_sure_gain": "Keep {today}: the records do not show that any other is cheaper.",
    "near_best": "Keep {today}: it is about as good as the best, {interval}.",
}
AT_STAKE = {
    "safety": "has a safety consequence",
    "environment": "has an environmental consequence",
    "hidden": "is hidden",
}
STEP = "Replace at {interval}, a step up from {today}: longer may be better still, but few parts have been older."
UNFAILED_STEP = "Replace at {interval}, a step up from {today}: nothing has worn out yet."


@dataclass(frozen=True)
class Explanation:
    """One group's row of `pm_intervals`, with what went into it."""

    group: int
    columns: dict[str, Any]
    groups: Groups
    required: Requirements
    advice: Advice
    findings: list[str]
    currency: str | None

    def __getitem__(self, column: str) -> Any:
        return self.columns[column][self.group]

    def reason(self) -> str:
        verdict = [*self._task(), *self._verdict()]
        if self["evidence"] in ("none", "mtbf"):
            return " ".join([*verdict, *self.findings])
        basis = self.groups.basis[self.group]
        basis = f"Weak evidence: i{basis[1:]}" if self["weak_evidence"] else basis
        return " ".join([*verdict, *self._saving(), *self.findings, *self._costs(), basis, *self._cautions()])

    def _verdict(self) -> Iterator[str]:
        if template := GROUNDS.get(self["grounds"]) or self._step:
            current, interval = self["current_interval"], self["recommended_interval"]
            today = "today's practice" if isnan(current) else f"today's interval of {self._age(current)}"
            thin_cost = self._thin_cost if self["grounds"] == "few_cost_orders" else ""
            yield template.format(today=today, interval="" if isnan(interval) else self._advised, thin_cost=thin_cost)
        elif self["needs_task"] and isfinite(self["current_interval"]):
            yield f"Until then, go on replacing it at {self._age(self['current_interval'])}."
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
            yield f"Test it every {number(days, 2)} days: its failure is hidden, so it may not be run to failure."
        else:
            yield f"Needs review: its failure {AT_STAKE[self['consequence']]}, so it may not be run to failure."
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
        days = self["interval_days"]
        calendar = f" ({about_days(days)})" if 2 <= days < inf and not self._is_calendar else ""
        when = f"Replace {'every' if self['policy'] == 'block' else 'at'} {self._advised}{calendar}"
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
        elif self.advice.stays[self.group] == 1:
            yield f"{when}, as advised before: it now saves little or nothing, but it has had no event since."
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
            yield f"{subject} is likely between {number(lower)} and {self._age(upper, 3)}."
        elif isfinite(lower):
            yield f"{subject} is likely {self._age(lower, 3)} or more, and may be never."
        if isfinite(chance):
            yield f"The chance that it beats running to failure is {probability(chance)}."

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
            if self["grounds"] == "wear_unproven":
                yield f"Collect data: it may wear, but without {self._lacking} the failures are too few to act on."
            else:
                yield f"{lead}: there is no clear sign of wear, so replacing by age would prevent few failures."
            yield f"Without {self._lacking} only reliability can set an interval:"
            yield f"{self._target} of parts reach {self._age(self['reliability_interval'])}."
        elif self.required.imposed[self.group]:
            why = why_no_optimum(self.groups, self.groups.model, self.group, self["policy"])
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
        if isnan(share) or self["verdict"] == "keep_interval" or (self["needs_task"] and share == 0):
            return
        if self._step and share == 0:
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
            yield f"It likely saves between {number(self['saving_lower'])} and {self._money(self['saving_upper'])}."
        if isnan(yearly):
            yield "A yearly saving needs components in service, and their usage."

    def _cautions(self) -> Iterator[str]:
        if self.groups.trend[self.group] == "worsening" and not self._minimal:
            yield "Failures come faster as the assets age, which replacing this part does not cure."
        if self.groups.mixed_modes[self.group] and not self.findings:
            yield "The lives look like a mix of failure modes, so one interval may suit neither."
        if (unplaced := self.groups.unplaced_failures[self.group]) and self["evidence"] != "fixed":
            yield unplaced_warning(unplaced, self.groups.observed_failures[self.group])
        for reason in self["failed_checks"]:
            yield f"A check fails: t{reason[1:]}"
        if (shared := self.groups.shared_failures[self.group]) > 0:
            yield f"The model also gives it {shared:,.0f} of the failures that name no part."
        if self.groups.textbook.distribution[self.group] == "weibull3" != self.groups.model.distribution[self.group]:
            yield "The failures are too few to count on a failure-free age, so the advice assumes none."

    @property
    def _step(self) -> str:
        """The words for an interval that is lengthened only part of the way, if it is."""
        if not self["recommended_interval"] > self["current_interval"] or self["verdict"] == "keep_interval":
            return ""
        if self["evidence"] in ("none", "mtbf"):
            return UNFAILED_STEP
        return STEP if self.advice.move[self.group] == Move.STEP else ""

    @property
    def _is_calendar(self) -> bool:
        """Whether its age runs with the calendar. Hours with no part in service may be on any clock."""
        if self["age_unit"] == "hours":
            return self.groups.usage_per_hour[self.group] == 1 and self.groups.units_in_service[self.group] > 0
        return self["age_unit"] in ("days", "weeks", "months", "years")

    @property
    def _advised(self) -> str:
        """The interval, as roundly as the evidence allows. One that the settings fix is exact."""
        interval = self["recommended_interval"]
        if self["grounds"] == "as_set" or self["evidence"] == "fixed" or isfinite(self.required.step[self.group]):
            return self._age(interval)
        return about_age(interval, self["age_unit"], self["interval_lower"], self["interval_upper"], self._is_calendar)

    @property
    def _thin_cost(self) -> str:
        counts = {name: getattr(self.groups, f"{name}_cost_orders")[self.group] for name in ("planned", "failure")}
        name = min(counts, key=lambda name: np.nan_to_num(counts[name], nan=inf))
        orders = "one order" if counts[name] == 1 else "two orders"
        return f"the {name} cost ({self._money(self[f'{name}_cost'])}) rests on {orders}"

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
        return f"{number(age, digits)} {self['age_unit']}"

    def _money(self, amount: float) -> str:
        return f"{number(amount)} {self.currency}" if self.currency else number(amount)
