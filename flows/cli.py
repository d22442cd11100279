"""The `wearout` command."""

import io
import os
import sys
from importlib import import_module

import typer

from wearout.flows.console import complain
from wearout.tasks.foundations.errors import WearoutError

# Each command's module in flows/commands, which has a function of the command's name.
COMMANDS = {
    "demo": "demo",
    "init": "init",
    "confirm": "confirm",
    "preview": "preview",
    "check": "check",
    "run": "run",
    "serve": "serve",
    "status": "status",
    "rollback": "rollback",
    "withdraw": "withdraw",
    "data-docs": "data_docs",
    "explain": "explain",
    "query": "query",
    "backtest": "backtest",
    "what-if": "what_if",
    "fit": "fit",
    "risk": "risk",
}


def build_app(names: list[str]) -> typer.Typer:
    """The command line with the named commands."""
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_options)
    for name in names:
        module = import_module(f"wearout.flows.commands.{COMMANDS[name]}")
        app.command(name)(getattr(module, COMMANDS[name]))
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"wearout {version('wearout')}")
        raise typer.Exit


def _options(
    version: bool = typer.Option(False, "--version", callback=_show_version, is_eager=True, help="Show the version."),
) -> None:
    """Turn a plant's maintenance records into decisions, every night."""


def main() -> None:
    # The matrices are small and the batches have threads of their own, so BLAS's threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A console or a redirect may have a code page that lacks the letters of some name.
        sys.stdout.reconfigure(errors="backslashreplace")
    chosen = [name for name in sys.argv[1:2] if name in COMMANDS]
    try:
        build_app(chosen or list(COMMANDS))()
    except WearoutError as error:
        complain(str(error))
        sys.exit(error.exit_code)
    except BrokenPipeError:
        # The reader, such as `head`, has all that it wants.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
