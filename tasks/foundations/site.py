"""A site's folder, and its clock. Inside a run, every timestamp is in UTC with no zone attached."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.settings import Settings, load_settings

SETTINGS_FILE = "wearout.toml"


def start_of_day(day: date, zone: ZoneInfo) -> datetime:
    """00:00 on a date in a zone, in UTC."""
    return datetime.combine(day, time(), zone).astimezone(UTC).replace(tzinfo=None)


@dataclass(frozen=True)
class Site:
    """One plant: its settings, exports, warehouse and results."""

    root: Path
    settings: Settings

    @classmethod
    def open(cls, root: Path | str) -> "Site":
        root = Path(root)
        if not root.is_dir():
            raise UsageError(f"{root} is not a site folder. Check the path, or start one: wearout init SITE FILE...")
        return cls(root.resolve(), load_settings(root / SETTINGS_FILE))

    @property
    def name(self) -> str:
        return self.settings.site.name or self.root.name

    @property
    def inbox(self) -> Path:
        return self.root / "inbox"

    @property
    def warehouse(self) -> Path:
        return self.root / "warehouse.duckdb"

    @property
    def published(self) -> Path:
        return self.root / "published"

    @property
    def state(self) -> Path:
        """Private working files."""
        return self.root / ".wearout"

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.settings.site.timezone)

    def start_of(self, day: date) -> datetime:
        return start_of_day(day, self.zone)

    def day(self, moment: datetime) -> str:
        """The site's date at a moment in UTC, for a message."""
        return f"{self.local(moment):%Y-%m-%d}"

    def local(self, moment: datetime) -> datetime:
        """A moment in UTC, as the site's clocks show it."""
        return moment.replace(tzinfo=UTC).astimezone(self.zone).replace(tzinfo=None)

    def as_of(self, day: date | None) -> datetime:
        """The moment that a run on that day is as of, in UTC. It is no later than the end of `records_end`."""
        return min(self.moment(day), self.records_stop or datetime.max)

    def moment(self, day: date | None) -> datetime:
        """The moment that `--as-of` names, in UTC: now, if it names none."""
        return datetime.now(UTC).replace(tzinfo=None, microsecond=0) if day is None else self.start_of(day)

    @property
    def records_stop(self) -> datetime | None:
        """The end of the day `records_end`, in UTC."""
        last_day = self.settings.site.records_end
        return self.start_of(last_day + timedelta(days=1)) if last_day and last_day < date.max else None

    def has_stopped_by(self, moment: datetime) -> bool:
        """Whether the records are a finished history by then, which makes no work."""
        return self.records_stop is not None and moment >= self.records_stop

    def answered_until(self, as_of: datetime) -> datetime:
        """Up to when an engineer's answers count. Those about a finished history are all given after its end."""
        return max(as_of, self.moment(None)) if self.has_stopped_by(as_of) else as_of
