import json
import re
import time
from datetime import datetime, timedelta
from pathlib import Path

import httpx
import pytest

from tests.support.processes import PREFECT, started
from tests.support.publishing import published_rows
from tests.support.servers import free_port, wait_for
from tests.support.sites import COMMAND, wearout
from tests.support.small_plant import add_orders, with_settings
from wearout.tasks.pipeline.publish import current_run
from wearout.tasks.pipeline.publish.manifest import utc_now
from wearout.tasks.pipeline.publish.runs import kept_runs
from wearout.tasks.pipeline.service.status import note_end

pytestmark = pytest.mark.slow

PREFECT_FILE = Path(__file__).resolve().parents[2] / "deployments" / "prefect.yaml"


def listed(api, what, **body):
    return httpx.post(f"{api}/{what}/filter", json=body, timeout=120, trust_env=False).raise_for_status().json()


def finished_runs(api, site):
    runs = listed(api, "flow_runs", flow_runs={"state": {"type": {"any_": ["COMPLETED", "FAILED", "CRASHED"]}}})
    return [run for run in runs if run["parameters"]["site"] == str(site.root)]


def stop(service, log):
    service.terminate()
    assert service.wait(60) == 0
    assert service.survivors() == []
    assert "Traceback" not in log.read_text()


def test_a_scheduled_run_fires_picks_up_a_new_export_and_publishes_it(plant, tmp_path):
    site, log = with_settings(plant.root, site='schedule = "* * * * *"'), tmp_path / "log"
    # As if it had just run, so that nothing but the schedule can start a run.
    note_end(site, utc_now() + timedelta(hours=1), None, renewed=True)
    (site.state / "prefect").mkdir()
    (site.state / "prefect" / "prefect.db").write_bytes(b"damaged" * 1000)
    with started(COMMAND, "serve", site.root, "--port", "0", log=log) as service:
        wait_for(lambda: "serving on" in log.read_text() or service.poll() is not None)
        ui = re.search(r"http://127\.0\.0\.1:\d+", log.read_text())[0]
        add_orders(site, "new.csv", "9001,P-3,failure,2024-01-05,seal,Seal gone")
        assert "<html" in httpx.get(ui, follow_redirects=True, timeout=120, trust_env=False).text
        [deployment] = listed(f"{ui}/api", "deployments")
        schedule = deployment["schedules"][0]["schedule"]
        assert (deployment["name"], schedule["cron"], schedule["timezone"]) == ("plant", "* * * * *", "Europe/Berlin")
        assert "already served" in wearout("serve", site.root).stderr

        wait_for(lambda: published_rows(site, "from events where work_order_id = '9001'"))
        run = wait_for(lambda: finished_runs(f"{ui}/api", site))[0]
        assert (run["auto_scheduled"], run["state_name"]) == (True, "Completed")
        stop(service, log)


def test_on_the_users_server_downtime_is_made_up_for_once_with_stages_as_tasks(plant, server, tmp_path):
    api, log = server["PREFECT_API_URL"], tmp_path / "log"
    far_off = datetime.now(plant.zone) + timedelta(hours=12)
    (tmp_path / "plant").rename(tmp_path / "Plant 2")
    site = with_settings(tmp_path / "Plant 2", site=f'schedule = "0 {far_off.hour} * * *"')
    note_end(site, utc_now() - timedelta(days=5), None, renewed=True)
    with started(COMMAND, "serve", site.root, log=log, env=server) as service:
        [run] = wait_for(lambda: finished_runs(api, site))
        assert run["state_name"] == "Completed"
        this_run = {"id": {"any_": [run["id"]]}}
        stages = {"load", "lives", "fits", "decisions", "faults", "systems", "publish"}
        wait_for(lambda: stages <= {task["name"] for task in listed(api, "task_runs", flow_runs=this_run)})
        tasks = {task["name"]: task for task in listed(api, "task_runs", flow_runs=this_run)}
        arrows = [(first["id"], name) for name in tasks for first in tasks[name]["task_inputs"].get("wait_for", ())]
        assert (tasks["load"]["id"], "records") in arrows and len(arrows) <= 500
        [artifact] = listed(api, "artifacts", flow_runs=this_run)
        assert artifact["key"] == "wearout-plant-2" and "P-1 seal" in artifact["data"]
        time.sleep(10)
        assert len(kept_runs(site)) == 2
        assert (
            len(
                listed(
                    api,
                    "flow_runs",
                    flow_runs={"start_time": {"is_null_": False}},
                    deployments={"name": {"any_": ["Plant 2"]}},
                )
            )
            == 1
        )
        stop(service, log)


def test_only_faults_that_can_pass_are_tried_again(plant, server, tmp_path):
    api = server["PREFECT_API_URL"]
    site = with_settings(plant.root, tables='[postgres]\n[[pull]]\nurl = "../no such folder"')
    before = current_run(site)
    down = {"WEAROUT_POSTGRES_URL": f"postgresql://me:hunter2@127.0.0.1:{free_port()}/plant"}
    done = wearout("run", site.root, env=server | down)
    assert (done.returncode, done.stderr.count("\n")) == (1, 2), done.stderr
    assert current_run(site) != before
    [run] = finished_runs(api, site)
    this_run = {"id": {"any_": [run["id"]]}}

    def failed_tasks():
        tasks = listed(api, "task_runs", flow_runs=this_run)
        tries = {task["name"]: task["run_count"] for task in tasks if task["state_type"] == "FAILED"}
        return len(tries) == 2 and tries

    assert wait_for(failed_tasks) == {"pull": 1, "postgres": 3}
    assert "hunter2" not in json.dumps([run, listed(api, "logs"), listed(api, "task_runs"), done.stdout, done.stderr])


def test_prefect_yaml_deploys_to_a_work_pool_whose_worker_publishes(plant, server, tmp_path):
    api, before = server["PREFECT_API_URL"], current_run(plant)
    env = server | {"WEAROUT_SITE": str(plant.root)}
    for arguments in (
        ["work-pool", "create", "wearout", "--type", "process"],
        ["deploy", "--prefect-file", PREFECT_FILE, "--all"],
    ):
        with started(PREFECT, *arguments, log=tmp_path / "log", env=env, cwd=tmp_path) as command:
            assert command.wait(600) == 0, (tmp_path / "log").read_text()
    [deployment] = listed(api, "deployments", deployments={"name": {"any_": ["plant"]}})

    # Two nights that the scheduler had planned, and that passed with no worker.
    note_end(plant, utc_now() - timedelta(days=3), None, renewed=True)
    for days in (2, 1):
        details = {"scheduled_time": f"{utc_now() - timedelta(days=days):%Y-%m-%dT%H:%M:%SZ}"}
        body = {"state": {"type": "SCHEDULED", "state_details": details}, "tags": ["auto-scheduled"]}
        httpx.post(
            f"{api}/deployments/{deployment['id']}/create_flow_run", json=body, timeout=120, trust_env=False
        ).raise_for_status()
    with started(PREFECT, "worker", "start", "--pool", "wearout", log=tmp_path / "log", env=server, cwd=tmp_path):
        wait_for(lambda: len(finished_runs(api, plant)) >= 2)
    names = sorted(run["state_name"] for run in finished_runs(api, plant))
    assert names == ["Completed", "Skipped"], (tmp_path / "log").read_text()
    assert kept_runs(plant) == [before, current_run(plant)]
