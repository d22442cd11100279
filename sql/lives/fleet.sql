-- One row per asset, but for those still to be installed.
from named_assets where installed_at is null or installed_at <= as_of()
