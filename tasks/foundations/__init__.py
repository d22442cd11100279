"""What every stage and command stands on: the site, its settings, the declared tables, errors and wording."""
