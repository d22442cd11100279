"""Credentials come from the environment, and are taken out of any message that another library wrote."""

import os
import re
from urllib.parse import quote, unquote

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.pull import Pull

STANDARD_VARIABLES = (
    "PGPASSWORD",
    "AWS_ACCESS_KEY_ID",
    "AWS_SECRET_ACCESS_KEY",
    "AWS_SESSION_TOKEN",
    "PREFECT_API_KEY",
    "PREFECT_API_AUTH_STRING",
)
PASSWORD_IN_URL = re.compile(r"://[^/:@\s]*:(.+)@")
PASSWORD_AS_OPTION = re.compile(r"password\s*=\s*(?:'([^']+)'|([^\s&]+))")


def from_environment(variable: str, setting: str) -> str:
    """The value of the variable that a setting names."""
    if value := os.environ.get(variable):
        return value
    raise WearoutError(f"The environment variable {variable} is not set; wearout.toml, {setting} names it. Set it.")


def secret_options(source: Pull) -> dict[str, str]:
    return {option: from_environment(name, "pull.options_env") for option, name in source.options_env.items()}


def variables_needed(settings: Settings) -> list[str]:
    """The environment variables without which the site cannot pull or copy."""
    variables = [variable for pull in settings.pull for variable in pull.options_env.values()]
    variables += [pull.database_env for pull in settings.pull if pull.database_env]
    return variables + ([settings.postgres.url_env] if settings.postgres else [])


def without_credentials(text: str, settings: Settings) -> str:
    """The text with each credential that the site uses, in any usual encoding, replaced by stars."""
    variables = [*STANDARD_VARIABLES, settings.alerts.urls_env, *variables_needed(settings)]
    secrets = {os.environ.get(variable, "") for variable in variables}
    secrets.update(os.environ.get(settings.alerts.urls_env, "").split())
    for value in [*secrets, os.environ.get("PREFECT_API_URL", "")]:
        secrets.update(PASSWORD_IN_URL.findall(value))
        secrets.update(quoted or bare for quoted, bare in PASSWORD_AS_OPTION.findall(value))
    spellings = {
        form for secret in secrets for form in (secret, unquote(secret), quote(secret, ""), repr(secret)[1:-1])
    }
    for spelling in sorted(filter(str.strip, spellings), key=len, reverse=True):
        # A very short secret is only hidden where it stands alone, or little of the message would be left.
        pattern = re.escape(spelling) if len(spelling) > 3 else rf"(?<!\w){re.escape(spelling)}(?!\w)"
        text = re.sub(pattern, "***", text)
    return text
