"""The names of the files in distributions/, read without loading scipy so that settings and `--help` stay quick."""

from pathlib import Path

WEIBULL_FORMS = ("weibull", "weibull3", "exponential")
_FILES = {file.stem for file in Path(__file__).with_name("distributions").glob("[a-z]*.py")}
NAMES = (*WEIBULL_FORMS, *sorted(_FILES.difference(WEIBULL_FORMS)))
