"""SFTP as a source of exports. fsspec alone would trust any server, and wait for a silent one for ever."""

import contextlib
import logging
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import fsspec
import paramiko

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.publish.durable import write_text

TIMEOUT_SECONDS = 30


class TrustOnFirstUse(paramiko.MissingHostKeyPolicy):  # type: ignore[misc]
    """Remembers a server's key, and refuses another one before any password is sent."""

    def __init__(self, known_hosts: Path) -> None:
        self.known_hosts = known_hosts

    def missing_host_key(self, client: Any, hostname: str, key: Any) -> None:
        known = self.known_hosts.read_text(encoding="utf-8") if self.known_hosts.exists() else ""
        keys = paramiko.HostKeys(str(self.known_hosts) if known else None)
        if keys.lookup(hostname) is None:
            write_text(self.known_hosts, f"{known.rstrip()}\n{hostname} {key.get_name()} {key.get_base64()}\n".lstrip())
        elif not keys.check(hostname, key):
            raise WearoutError(
                f"The SFTP server {hostname} has another key than before ({key.fingerprint}), so nothing was pulled. "
                f"If its administrator confirms the new key, delete its line in {self.known_hosts}."
            )


@contextlib.contextmanager
def sftp_folder(url: str, options: dict[str, Any], known_hosts: Path) -> Iterator[tuple[Any, str]]:
    """The file system, and the path that the URL names in it."""
    # It would log a traceback for each dropped connection, which the caller reports in one line.
    logging.getLogger("paramiko").setLevel(logging.CRITICAL + 1)
    defaults: dict[str, Any] = {"timeout": TIMEOUT_SECONDS, "channel_timeout": TIMEOUT_SECONDS}
    if "password" in options:
        defaults |= {"look_for_keys": False, "allow_agent": False}
    options = defaults | options
    try:
        files, root = fsspec.url_to_fs(
            url, skip_instance_cache=True, host_key_policy=TrustOnFirstUse(known_hosts), **options
        )
    except paramiko.AuthenticationException:
        raise WearoutError(
            f"{url} refused the login. Check the user, and the password or key, under [[pull]]."
        ) from None
    with contextlib.closing(files.client):
        files.ftp.get_channel().settimeout(options["timeout"])
        yield files, root or "."
