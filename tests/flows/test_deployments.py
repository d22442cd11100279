"""What can be checked with no container engine and no running systemd. test_serve runs prefect.yaml for real."""

import json
import re
import shutil
import subprocess
import tomllib
from pathlib import Path

import pytest
import yaml

from tests.support.sites import COMMAND
from wearout.flows.cli import COMMANDS
from wearout.flows.run_scheduled import STOP_SECONDS

ROOT = Path(__file__).resolve().parents[2]
DOCKERFILE = (ROOT / "deployments" / "Dockerfile").read_text()


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_accepts_the_unit(tmp_path):
    unit = (ROOT / "deployments" / "wearout.service").read_text()
    (tmp_path / "wearout.service").write_text(unit.replace("/opt/wearout/bin/wearout", str(COMMAND)))
    done = subprocess.run(["systemd-analyze", "verify", tmp_path / "wearout.service"], capture_output=True, text=True)
    assert done.returncode == 0
    assert "wearout" not in done.stderr
    assert int(re.search(r"TimeoutStopSec=(\d+)", unit)[1]) > STOP_SECONDS


def test_the_image_is_built_from_all_that_the_package_needs():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    copied = {name for line in re.findall(r"^COPY (?!--)(.*)", DOCKERFILE, re.M) for name in line.split()[:-1]}
    assert all((ROOT / name).exists() for name in copied)
    assert copied >= {*project["tool"]["setuptools"]["package-dir"].values(), project["project"]["readme"]}
    assert json.loads(re.search(r"^CMD (.*)", DOCKERFILE, re.M)[1])[0] in COMMANDS


def test_compose_serves_the_mounted_site_and_publishes_only_on_loopback():
    services = yaml.safe_load((ROOT / "deployments" / "compose.yaml").read_text())["services"]
    wearout = services["wearout"]
    assert (ROOT / "deployments" / wearout["build"]["context"] / wearout["build"]["dockerfile"]).is_file()
    assert wearout["command"] == ["serve", wearout["volumes"][0].rpartition(":")[2]]
    assert wearout["environment"]["PREFECT_API_URL"] == "http://prefect:4200/api"
    assert wearout["env_file"] == [{"path": "${WEAROUT_ENV_FILE-wearout.env}", "required": False}]
    assert [port for service in services.values() for port in service.get("ports", [])] == ["127.0.0.1:4200:4200"]
