"""Mistakes that a user can mend. The command line prints their message, with no traceback."""


class WearoutError(Exception):
    """The data or the run was refused. The message names the file, the row or key, the cause and the fix."""

    exit_code = 1


class UsageError(WearoutError):
    """Wrong usage or settings."""

    exit_code = 2
