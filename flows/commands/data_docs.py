"""`wearout data-docs`."""

from pathlib import Path
from typing import Annotated

import typer


def data_docs(site: Annotated[Path, typer.Argument(help="The site's folder.")]) -> None:
    """Write Great Expectations' Data Docs for the current run, as data_docs/index.html in the site."""
    import json

    from wearout.flows.console import say
    from wearout.tasks.foundations.errors import WearoutError
    from wearout.tasks.foundations.site import Site
    from wearout.tasks.pipeline.publish import current_run
    from wearout.tasks.pipeline.validate import data_docs as rendering

    plant = Site.open(site)
    if (run := current_run(plant)) is None:
        raise WearoutError(f"{plant.root} has published nothing yet. Run it first: wearout run SITE")
    page = plant.root / "data_docs" / "index.html"
    try:
        validations = json.loads((run / "validations.json").read_bytes())
        page.parent.mkdir(exist_ok=True)
        page.write_text(rendering.data_docs(validations, f"Data Docs: {plant.name}, run {run.name}"), encoding="utf-8")
    except OSError as error:
        raise WearoutError(f"{error.filename} cannot be used ({error.strerror}). Mend that and try again.") from None
    say(f"Data Docs: {page}")
