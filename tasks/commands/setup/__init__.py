"""Starting a site: copying its first exports, working out what they mean, and writing that down to be confirmed."""

from wearout.tasks.commands.setup.confirm import confirm_site
from wearout.tasks.commands.setup.start import start_site

__all__ = ["confirm_site", "start_site"]
