"""Running unattended: the steps of a run, the site's lock and status, pulling exports, and alerts."""
