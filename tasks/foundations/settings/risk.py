"""Settings for each part's own risk."""

from wearout.tasks.foundations.settings.section import Section


class RiskGroup(Section):
    """Keys of `[defaults]`, a class or a component."""

    attributes: tuple[str, ...] = ()
    """Columns of the register that may explain failure rates, by their headings."""
