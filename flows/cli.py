"""The `wearout` command."""

import io
import os
import sys
from importlib import import_module

import typer

from wearout.flows.console import complain
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.process import take_over

# Each is a function of its name, in a module of its name in flows/commands.
COMMANDS = (
    *("demo", "init", "confirm", "preview", "check", "run", "serve", "status", "rollback", "withdraw"),
    *("data-docs", "explain", "query", "backtest", "what-if", "fit", "risk"),
)


def build_app(names: list[str]) -> typer.Typer:
    """The command line with the named commands."""
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_options)
    for name in names:
        function = name.replace("-", "_")
        app.command(name)(getattr(import_module(f"wearout.flows.commands.{function}"), function))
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
    take_over()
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
