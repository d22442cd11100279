"""Where each module has gone from the path that a release gave it, such as `wearout.tasks.site`."""

FOLDERS = {
    "foundations": ("database", "errors", "figures", "kinds", "names", "settings", "site", "tables"),
    "pipeline": ("analyse", "ingest", "meaning", "publish", "report", "service", "validate", "warehouse"),
    "commands": ("backtest", "demo", "dry_run", "preview", "quick_fit", "risk", "setup"),
}
MOVED = {
    "flows.night": "flows.run_one_site",
    "flows.sites": "flows.run_now",
    "flows.serving": "flows.run_scheduled",
    "tasks.service.history": "tasks.pipeline.analyse.history",
    "tasks.commands.trials": "tasks.commands.what_if",
    "tasks.report.explain": "tasks.commands.explain",
} | {f"tasks.{name}": f"tasks.{folder}.{name}" for folder, names in FOLDERS.items() for name in names}
