"""The dashboard's files fit each other and the views. `make test-dashboard` checks what the charts show."""

import yaml

from tests.deployments.expected_charts import PLOTS, TABLES
from tests.support.superset import SOURCES
from wearout.tasks.foundations.tables.views import VIEWS


def read(folder):
    return [yaml.safe_load(path.read_text(encoding="utf-8")) for path in (SOURCES / "wearout" / folder).glob("*.yaml")]


def test_each_chart_is_on_the_dashboard_and_asks_for_what_its_view_has():
    datasets = {dataset["uuid"]: dataset for dataset in read("datasets/wearout")}
    views = {view.name: {column.name for column in view.columns} for view in VIEWS}
    [dashboard] = read("dashboards")
    placed = [box["meta"]["uuid"] for name, box in dashboard["position"].items() if name.startswith("CHART")]
    charts = read("charts")
    assert sorted(placed) == sorted(chart["uuid"] for chart in charts)
    assert len(charts) == len(TABLES) + len(PLOTS)
    for chart in charts:
        dataset = datasets[chart["dataset_uuid"]]
        columns = {column["column_name"] for column in dataset["columns"]}
        assert set(chart["params"].get("all_columns", ())) <= columns <= views.get(dataset["table_name"], columns)
        assert set(chart["params"].get("metrics", ())) <= {metric["metric_name"] for metric in dataset["metrics"]}
