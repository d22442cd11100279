"""wearout.toml: its keys, their defaults, and reading it."""

from wearout.tasks.foundations.settings.load import load_settings, parse_settings
from wearout.tasks.foundations.settings.model import GroupSettings, Settings

__all__ = ["GroupSettings", "Settings", "load_settings", "parse_settings"]
