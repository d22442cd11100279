"""How much each member of a system matters to its reliability."""

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.systems.model import Asset, Member, Part, System, common_cause_families, independent
from reliability_core.systems.reliability import system_reliability
from reliability_core.systems.simulation import Precision, simulate_system
from reliability_core.systems.structure import NoExactFormError, at_least, one_at_a_time

_FLAWLESS = Asset("flawless", [Part("flawless", None)])


@dataclass(frozen=True)
class MemberImportance:
    """For each direct member: its Birnbaum importance, and its own reliability when it runs all the time."""

    importance: FloatArray
    reliability: FloatArray
    simulated: bool


def member_importance(system: System, hours: float, precision: Precision) -> MemberImportance:
    """Birnbaum importance over `hours`: I = R(system | the member cannot fail) - R(system | it is out).

    A reliability that no equation gives is simulated, and the members share the events that `precision` allows.
    """
    count = len(system.members)
    shared = replace(precision, max_events=precision.max_events // count)
    simulated = False

    def reliability(member: Member) -> float:
        nonlocal simulated
        try:
            return float(system_reliability(member, hours))
        except NoExactFormError:
            simulated = True
            alone = System(member.name, "series", [member])
            return simulate_system(alone, hours, repairs=False, precision=shared, threads=1).reliability.value

    def among(members: list[Member], required: int) -> float:
        if not 0 < required <= len(members):
            return float(required <= 0)
        structure = system.structure if system.redundant else "parallel"
        return reliability(System(system.name, structure, members, required))

    own = [reliability(member) for member in system.members]
    if not system.switches and independent(system.members) and not common_cause_families(system):
        cases = at_least(system.required, list(one_at_a_time(own)))
        importance = cases[:count] - cases[count:]
    else:
        importance = np.zeros(count)
        for place in range(count):
            before, after = list(system.members[:place]), list(system.members[place + 1 :])
            if system.switches and system.required > 1:
                with_flawless = among([*before, _FLAWLESS, *after], system.required)
            else:
                with_flawless = among(before + after, system.required - 1)
            importance[place] = with_flawless - among(before + after, system.required)
    return MemberImportance(importance.clip(0, 1), np.array(own), simulated)
