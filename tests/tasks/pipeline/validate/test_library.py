"""Great Expectations, started quickly, is the same library."""

import subprocess
import sys
from contextlib import nullcontext
from importlib import import_module

import pytest

from wearout.tasks.foundations.background import in_background
from wearout.tasks.pipeline.validate import library, running
from wearout.tasks.pipeline.validate.checks import between, either_not_null, greater, in_set, not_null

DESCRIBE = """
import json, sys
import pandas
{start}
print([name for name in ("scipy.stats", "sqlalchemy", "botocore") if name in sys.modules])
from great_expectations.expectations import registry
for name in sorted(registry.list_registered_expectation_implementations()):
    print(json.dumps(registry.get_expectation_impl(name).schema(), sort_keys=True, default=str))
frames = gx.get_context(mode="ephemeral").data_sources.add_pandas("frames")
batch = frames.read_dataframe(pandas.DataFrame({{"kind": list("aaab")}}))
even = {{"values": ["a", "b"], "weights": [0.5, 0.5]}}
divergence = gx.expectations.ExpectColumnKLDivergenceToBeLessThan(column="kind", partition_object=even, threshold=0.1)
print(round(batch.validate(divergence).result["observed_value"], 4))
"""


def described(start):
    script = DESCRIBE.format(start=start)
    return subprocess.run(
        [sys.executable, "-c", script], check=True, capture_output=True, text=True
    ).stdout.splitlines()


@pytest.mark.slow
def test_every_expectation_is_declared_as_usual_and_statistics_load_on_use(monkeypatch):
    monkeypatch.setenv("GX_ANALYTICS_ENABLED", "false")
    monkeypatch.setenv("PYTHONHASHSEED", "0")
    usual = described("import great_expectations as gx")
    start = "from wearout.tasks.pipeline.validate.library import library; gx = library()"
    in_a_program = described(f"{start}; assert gx.compatibility.sqlalchemy.Engine")
    quick = described(f"from wearout.tasks.foundations.process import take_over; take_over(); {start}")
    assert "scipy.stats" not in in_a_program[0]
    assert quick[0] == "[]"
    assert quick[1:] == in_a_program[1:] == usual[1:]
    assert quick[-1] == "0.1308"  # 0.75 ln 1.5 + 0.25 ln 0.5


def test_a_package_is_hidden_only_from_one_thread_and_only_meanwhile(tmp_path, monkeypatch):
    for name in ("first_connector", "second_connector"):
        (tmp_path / f"{name}.py").write_text("FOUND = True")
    monkeypatch.syspath_prepend(tmp_path)
    with library._not_found(("first_connector", "second_connector")):
        with pytest.raises(ModuleNotFoundError):
            import_module("first_connector")
        assert in_background(lambda: import_module("second_connector")).result().FOUND
    assert import_module("first_connector").FOUND


def test_remembering_configurations_changes_no_result(monkeypatch):
    import pandas as pd

    frame = pd.DataFrame({"row_id": [5, 6, 7], "a": [1, None, 9], "b": [2, None, 3], "word": ["ok", "odd", None]})
    checks = [not_null("word"), either_not_null("a", "b"), in_set("word", ("ok",)), between("a", 0, 5)]
    checks.append(greater("b", "a", or_equal=True))

    def results():
        suite = [running.make_expectation(check.type, check.kwargs) for check in checks]
        return running.validate_frame(frame, "suite", suite).to_json_dict()["results"]

    quick = results()
    monkeypatch.setattr(running, "configured_once", nullcontext)
    assert quick == results()
    assert sorted(result["result"]["unexpected_index_list"] for result in quick) == [[6], [6], [7], [7], [7]]
