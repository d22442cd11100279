"""Two plants that differ in records, currency and time zone, published to one PostgreSQL schema."""

from datetime import date, timedelta

from tests.support.publishing import publish_site
from tests.support.sites import put_file
from wearout.tasks.commands.demo import export_files, write_plant
from wearout.tasks.foundations.site import Site


def publish_plants(folder):
    """Returns the sites by name. WEAROUT_POSTGRES_URL says where they go."""
    today, sites = date.today(), {}
    for name, seed, currency, zone in (("north", 7, "EUR", "Europe/Berlin"), ("south", 8, "USD", "America/Chicago")):
        root = folder / name
        write_plant(root, today - timedelta(days=1))
        for file, text in export_files(today - timedelta(days=1), seed).items():
            put_file(root / "inbox" / file, text.encode())
        decision = f"pump,seal,approve,5000,{today - timedelta(days=400 if name == 'north' else 20)}"
        put_file(
            root / "inbox" / "decisions.csv",
            f"asset_class,component,decision,interval,decided_on\n{decision}\n".encode(),
        )
        settings = (root / "wearout.toml").read_text(encoding="utf-8")
        settings = settings.replace("EUR", currency).replace("Europe/Berlin", zone)
        (root / "wearout.toml").write_text(f'{settings}\n[postgres]\nschema_name = "wearout"\n', encoding="utf-8")
        sites[name] = Site.open(root)
        publish_site(sites[name])
    return sites
