"""A likely meaning for a status that has none, for the user to confirm. A run never uses these."""

from typing import NamedTuple

from wearout.tasks.foundations.database import Connection, identifier
from wearout.tasks.foundations.figures import counted, percent
from wearout.tasks.pipeline.meaning.builtin import bare_words, builtin
from wearout.tasks.pipeline.meaning.proposals import Proposal
from wearout.tasks.pipeline.meaning.statuses import Statuses

# A status with less than this share of the orders holds up no first run.
RARE_STATUS = 0.05
FEWEST_FOR_A_BACKLOG = 10


class StatusCount(NamedTuple):
    rows: int
    completed_share: float | None
    """The share of its orders with a completion date, if the file has that column."""


def propose_status(status: str, completed_share: float | None) -> Proposal:
    """`completed_share` is the share of its orders with a completion date, if the file has that column."""
    words = bare_words(status)
    for meaning, starts in builtin("codes")["status_hints"].items():
        if any(word.startswith(tuple(starts)) for word in words):
            return Proposal(meaning, "its wording suggests it")
    if completed_share is None:
        return Proposal("done", "Is this status done, open or cancelled? No dates of completion tell", is_sure=False)
    why = f"{percent(completed_share)} of these orders have a completion date"
    # An order with no completion may as well be cancelled as open.
    return Proposal("done" if completed_share >= 0.5 else "open", why, is_sure=completed_share >= 0.9)


def propose_statuses(counts: dict[str, StatusCount], known: Statuses, orders: int) -> dict[str, Proposal]:
    """For each status that is not known, or whose usual meaning the export as a whole belies."""
    found: dict[str, Proposal] = {}
    has_none_closed = is_backlog(counts, known, orders)
    for status, (rows, share) in counts.items():
        if known.meaning(status) is None:
            meaning, why, is_sure, _ = propose_status(status, share)
            asked = sum(not proposal.is_sure for proposal in found.values())
            is_minor = rows < RARE_STATUS * orders or asked >= 2
            found[status] = Proposal(meaning, f"{counted(rows, 'row')}; {why}", is_sure or is_minor)
        elif has_none_closed and known.meaning(status) == "open" and (share or 0) >= 0.9 and not known.is_own(status):
            found[status] = Proposal(
                "done", f"no order is closed, yet {percent(share or 0)} of these have a completion"
            )
    if has_none_closed and not any(proposal.meaning == "done" for proposal in found.values()):
        done = (word for status in counts if known.meaning(status) == "done" for word in bare_words(status))
        for token in sorted(set(done).intersection(builtin("codes")["status_words"]["confirmed"])):
            found[token.upper()] = Proposal("open", "no order is closed. Take this line out once some are")
    return found


def is_backlog(counts: dict[str, StatusCount], known: Statuses, orders: int) -> bool:
    """Whether nearly every order has a status, and none is closed."""
    has_statuses = sum(count.rows for count in counts.values()) >= max(0.9 * orders, FEWEST_FOR_A_BACKLOG)
    return has_statuses and not any(map(known.is_closed, counts))


def status_counts(db: Connection, table: str, *, has_completion: bool) -> dict[str, StatusCount]:
    """For each raw status, the commonest first."""
    rows = db.execute(
        f"""select status, count(*), count(completed_at) / count(*) from {identifier(table)}
        where status is not null and rule is null group by status order by count(*) desc, status"""
    ).fetchall()
    return {status: StatusCount(count, share if has_completion else None) for status, count, share in rows}
