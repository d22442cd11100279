"""Whether a status says that the work is done, still open or cancelled."""

from collections.abc import Mapping
from functools import cache

from wearout.tasks.pipeline.meaning.builtin import bare_words, builtin

PRECEDENCE = ("cancelled", "done", "open")


class Statuses:
    """The built-in statuses and a site's own, which win."""

    def __init__(self, own: Mapping[str, str]) -> None:
        self._own = {_key(status): meaning for status, meaning in own.items()}
        self._whole = _builtin_meanings("statuses") | self._own
        self._tokens = _builtin_meanings("status_tokens") | self._own

    def meaning(self, status: str | None) -> str | None:
        """`done`, `open` or `cancelled`; None for a status that is not known. No status at all means done."""
        key = _key(status or "")
        if key in self._whole:
            return self._whole[key]
        if not key:
            return "done"
        if key.startswith(("cancelled ", "canceled ", "storniert ")):
            return "cancelled"
        words = key.split()
        return self._of_token_list(words) or self._of_code_and_wording(words) or self._of_plain_words(words)

    def is_closed(self, status: str) -> bool:
        """Whether it is done, and by more than the confirmation of its hours."""
        rest = [word for word in _key(status).split() if word not in builtin("codes")["status_words"]["confirmed"]]
        return bool(rest) and self.meaning(status) == "done" and self.meaning(" ".join(rest)) == "done"

    def is_own(self, status: str) -> bool:
        return _key(status) in self._own

    def unknown_tokens(self, status: str | None) -> set[str]:
        """The tokens that were passed over in a list whose other tokens gave its meaning."""
        key = _key(status or "")
        if key in self._whole or not self._of_token_list(key.split()):
            return set()
        return {token.upper() for token in key.split() if token not in self._tokens and token not in self._whole}

    def _of_token_list(self, tokens: list[str]) -> str | None:
        sap = _builtin_meanings("status_tokens")
        if not any(token in sap for token in tokens) and not all(token in self._own for token in tokens):
            return None
        if not set(tokens).isdisjoint(builtin("codes")["status_words"]["doubt"]):
            return None
        found = {self._tokens.get(token) for token in tokens}
        if "deleted" in found:
            # Archiving flags finished orders for deletion. So does a planner who drops one that was never worked on.
            was_worked_on = not set(tokens).isdisjoint(builtin("codes")["status_words"]["worked_on"])
            found.add("done" if "done" in found and was_worked_on else "cancelled")
        return next((meaning for meaning in PRECEDENCE if meaning in found), None)

    def _of_code_and_wording(self, words: list[str]) -> str | None:
        """Two halves that agree, as in `COMP - Completed`, or a step's number and its name, as in `90 Closed`."""
        if words[0].isdigit():
            return self._whole.get(" ".join(words[1:]))
        first, rest = self._whole.get(words[0]), self._whole.get(" ".join(words[1:]))
        return first if first == rest else None

    def _of_plain_words(self, words: list[str]) -> str | None:
        """As in `Job finished` or `ANN Geannuleerd`. A word of doubt, or words that disagree, leave it unknown."""
        lists = builtin("codes")["status_words"]
        found = {self._whole.get(word) for word in words if word not in lists["ambiguous"]} - {None}
        if words[0] in lists["waiting"]:
            return "open" if found <= {"open"} and set(words).isdisjoint(lists["closing"]) else None
        if not set(words).isdisjoint(lists["doubt"]):
            return None
        if found == {"cancelled", "done"}:
            return "cancelled"
        return found.pop() if len(found) == 1 else None


def _key(status: str) -> str:
    return " ".join(bare_words(status))


@cache
def _builtin_meanings(table: str) -> dict[str, str]:
    return {_key(status): meaning for meaning, statuses in builtin("codes")[table].items() for status in statuses}
