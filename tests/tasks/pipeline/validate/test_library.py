"""Great Expectations, started quickly, is the same library."""

import subprocess
import sys

import pytest

DESCRIBE = """
import json, sys
import pandas
{start}
print("scipy.stats" in sys.modules)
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
    quick = described("from wearout.tasks.pipeline.validate.library import library; gx = library()")
    assert quick[0] == "False"
    assert quick[1:] == usual[1:]
    assert quick[-1] == "0.1308"  # 0.75 ln 1.5 + 0.25 ln 0.5
