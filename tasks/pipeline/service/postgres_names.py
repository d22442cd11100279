"""Which site a name in PostgreSQL belongs to. Namesakes must not overwrite each other, and a site may be renamed."""

import socket
from pathlib import Path
from typing import Any, NamedTuple

import psycopg
from psycopg.sql import SQL, Identifier, Literal

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish import read_manifest
from wearout.tasks.pipeline.publish.runs import kept_runs

CLAIMS = "wearout_sites"


class Claim(NamedTuple):
    """A row of `CLAIMS`: who last wrote under a name."""

    site: str
    site_id: str | None
    run_id: str
    host: str
    folder: str


def claim_name(cursor: psycopg.Cursor[Any], schema: str, site: Site, run: Path) -> list[str]:
    """Take the site's name, or refuse it if it is another's. Returns it, with any name that the site had before."""
    table = Identifier(schema, CLAIMS)
    if not cursor.execute("select to_regclass(%s)", [table.as_string(cursor)]).fetchall()[0][0]:
        columns = "site text primary key, site_id text, run_id text, host text, folder text"
        cursor.execute(SQL("create table {} ({})").format(table, SQL(columns)))
    claims = [Claim(*row) for row in cursor.execute(SQL("select * from {}").format(table)).fetchall()]
    manifests = [read_manifest(kept) for kept in kept_runs(site)]
    site_id = next(filter(None, (manifest.get("site_id") for manifest in manifests)), None)
    own_runs = {manifest.get(key) for manifest in manifests for key in ("run_id", "previous_run_id")}

    names = [site.name]
    for claim in claims:
        is_own = (claim.site_id == site_id if claim.site_id else claim.run_id in own_runs) and not _lives_on(
            claim, site
        )
        if claim.site == site.name and not is_own:
            raise WearoutError(
                f"In PostgreSQL the name {site.name} belongs to another site ({claim.folder} on {claim.host}), so "
                "nothing was copied. The local results are published. Give this site its own name under [site]. "
                f"If it replaces the other, delete that name's row from {schema}.{CLAIMS}."
            )
        # A copy of a site that has gone its own way has the same identity, but runs of its own.
        if claim.site != site.name and is_own and claim.run_id in own_runs:
            names.append(claim.site)
    row = Claim(site.name, site_id, run.name, socket.gethostname(), str(site.root))
    cursor.execute(SQL("delete from {} where site = any({})").format(table, Literal(names)))
    cursor.execute(SQL("insert into {} values ({})").format(table, SQL(", ").join(map(Literal, row))))
    return names


def _lives_on(claim: Claim, site: Site) -> bool:
    """Whether the folder that made the claim is still a site beside this one, which is then its copy."""
    other = Path(claim.folder)
    if claim.host != socket.gethostname() or other == site.root:
        return False
    try:
        return (other / "published" / "runs" / claim.run_id).is_dir()
    except OSError:
        return False
