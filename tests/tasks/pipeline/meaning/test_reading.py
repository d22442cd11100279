import csv
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.shared_data import shared
from wearout.tasks.foundations.settings.meaning import Vocabulary
from wearout.tasks.pipeline.meaning.builtin import builtin
from wearout.tasks.pipeline.meaning.reading import Reader

READER = Reader(Vocabulary())


@pytest.mark.parametrize(
    ("text", "component", "position"),
    [
        ("Seal leaking at drive end", "seal", "drive end"),
        ("Repl mech. seal P-101A", "seal", None),
        ("Motor NDE brg noisy", "bearing", "non-drive end"),
        ("Pump leaking at the seal", "seal", None),
        ("L/H BOOM CYL WEEPING", "boom cylinder", "left"),
        ("engine smoking, RIGHT HAND", "engine", "right"),
        ("R.H. ENG WON'T CRANK", "engine", "right"),
        ("L / H joystick dead", "joystick", "left"),
        ("Rear LH idler worn", "idler", "left rear"),
        ("No. 2 bearing hot", "bearing", "2"),
        ("No 2 pump bearing hot", "bearing", None),
        ("Replace LH and RH engines", "engine", None),
        ("Boom won't lower", "boom", None),
        ("Pump not working right", "pump", None),
        ("RH340 radiator blocked", "radiator", None),
        ("Hose on starter motor cracked", "hose", None),
        ("Engine won't start, check battery", "engine", None),
        ("Bearing temp sensor faulty", "sensor", None),
        ("AHU-3 supply fan belt broken", "belt", None),
        ("VFD fault F0023", "inverter", None),
        ("Yaw motor overload", "yaw motor", None),
        ("Lost three teeth", "tooth", None),
        ("Wälzlager getauscht", "bearing", None),
        ("Motorlagerschaden A-Seite", "bearing", "drive end"),
        ("Hydraulikschlauch links geplatzt", "hose", "left"),
        ("GLEITRINGDICHTUNG UNDICHT", "seal", None),
        ("Luefter laeuft nicht", "fan", None),
        ("Pump failed, seal OK", "pump", None),
        ("Site meeting", None, None),
    ],
)
def test_component_and_position(text, component, position):
    reading = READER.read(text)
    assert (reading.component, reading.position) == (component, position)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("baering", "bearing"),
        ("bearring", "bearing"),
        ("beering", "bearing"),
        ("cupling", "coupling"),
        ("pmup", "pump"),
        ("snsor", "sensor"),
        ("compresor", "compressor"),
        ("alternater", "alternator"),
        ("turbocharg", "turbocharger"),
        ("gearboxpump", "pump"),
    ],
)
def test_slips_are_mended(typed, meant):
    assert READER.read(f"{typed} failed").component == meant


@pytest.mark.parametrize("word", ["wearing", "hearing", "value", "table", "fitter", "causing", "living", "sale"])
def test_everyday_words_are_not_taken_for_slips(word):
    assert READER.read(word).component is None


@pytest.mark.parametrize(
    ("text", "renewed"),
    [
        ("Replace seal & sleeve", ["seal", "sleeve"]),
        ("Annual PM: replace seal, bearing and coupling", ["seal", "bearing", "coupling"]),
        ("Seal and bearing replaced", ["seal", "bearing"]),
        ("Replace seal, bearing OK", ["seal"]),
        ("Checked seal and replaced bearing", ["bearing"]),
        ("Replace bearing and align motor", ["bearing"]),
        ("Inspect and replace belts", ["belt"]),
        ("Seal on pump replaced", ["seal"]),
        ("Bearing worn, replaced", ["bearing"]),
        ("Preventive replacement of mechanical seal", ["seal"]),
        ("Replace pump FCV-101", ["pump"]),
        ("CHANGEOUT - FRONT IDLER LH", ["idler"]),
        ("Replcae impellor", ["impeller"]),
        ("Change engine oil and filters", ["filter"]),
        ("After 8000 h replace bearing", ["bearing"]),
        ("Order 4711 replace seal", ["seal"]),
        ("After inspection replaced seal", ["seal"]),
        ("Lager am Motor getauscht", ["bearing"]),
        ("Lagerwechsel Pumpe 3", ["bearing"]),
        ("Inspect belts, replace if worn", []),
        ("Check and replace belts as required", []),
        ("Inspect/replace belts", []),
        ("Bearing inspected, not replaced", []),
        ("Order new bearing", []),
        ("Vibration check after bearing replacement", []),
        ("Replace bearing, not done due to no parts", []),
        ("Change gearbox oil", []),
        ("Oil change gearbox", []),
        ("Getriebeöl wechseln", []),
        ("Filter prüfen ggf. tauschen", []),
        ("Change over duty pumps", []),
        ("Change setpoint on controller", []),
        ("Replace widget on pump", []),
        ("Widget on pump replaced", []),
        ("Replace engine widget", []),
        ("Grease motor bearings", []),
    ],
)
def test_only_what_is_said_to_be_replaced_is_renewed(text, renewed):
    assert [name for name, _ in READER.read(text).renewed] == renewed


@pytest.mark.parametrize(
    ("text", "called_off"),
    [
        ("NOT REQUIRED - see order 1234", True),
        ("Replace seal - not required", True),
        ("CANCELLED: replace seal", True),
        ("Duplicate of 4711", True),
        ("Auftrag storniert", True),
        ("Bearing seized, crane not required", False),
        ("Seal leak - replacement not required", False),
        ("Alarm cancelled by operator, pump tripped", False),
        ("Replaced seal. Alignment not required", False),
        ("Duplicate pump tripped", False),
    ],
)
def test_not_needed_must_be_said_of_the_order(text, called_off):
    assert (READER.read(text).action == "not_needed") is called_off


def test_a_sites_terms_win():
    own = Vocabulary(
        components={"Lager": ["bearing"], "doctor knife": ["dk"], "IMP": []},
        positions={"operator side": ["os"]},
        replaced=["turned round"],
        ignore=["boom"],
    )
    read = Reader(own).read
    assert read("brg noisy").component == "Lager"
    assert read("OS doctor knives turned round").renewed == (("doctor knife", "operator side"),)
    assert read("docter knife worn").component == "doctor knife"
    assert read("imp failed").component == "IMP"
    assert read("loud boom heard").component is None


def test_german_terms_use_english_names():
    english, german = builtin("english"), builtin("german")
    for table in ("assemblies", "parts", "fluids", "words"):
        assert german[table].keys() <= english[table].keys()


def test_every_builtin_name_reads_as_itself():
    english = builtin("english")
    names = [*english["parts"], *english["assemblies"]]
    assert [name for name in names if READER.read(name).component != name] == []


WORDS = "replace new seal pump oil LH and / or , . - on of not if widget leaking checked cancelled # 2 lower overhaul"


@settings(max_examples=500, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(WORDS.split()) | st.text(max_size=6), max_size=10))
def test_any_text_is_read_and_spacing_does_not_matter(words):
    assert READER.read(" ".join(words)) == READER.read(" \t ".join(words))


def excavator_texts():
    with shared("excavators/excavators.csv").open(encoding="latin-1", newline="") as file:
        return {number: row[2] for number, row in enumerate(csv.reader(file), 1) if number > 1}


def test_precision_on_a_model_labelled_sample():
    """The 200 rows were drawn with a seed from rows kept back while the vocabulary was written."""
    texts = excavator_texts()
    with (Path(__file__).parent / "excavator_labels.csv").open() as file:
        labels = {int(row["source_row"]): row["component"] for row in csv.DictReader(file)}
    given = {row: component for row in labels if (component := READER.read(texts[row]).component)}
    right = sum(component == labels[row] for row, component in given.items())
    coverage = sum(READER.read(text).component is not None for text in texts.values()) / len(texts)
    print(f"coverage {coverage:.1%}; of {len(labels)} sampled, {len(given)} get a component and {right} are right")
    assert len(labels) == 200
    assert right / len(given) >= 0.85
    assert coverage >= 0.75


@pytest.mark.parametrize(
    ("text", "renewed"),
    [
        ("Replace gearbox pressure switch", ["switch"]),
        ("No pressure so replaced pump", ["pump"]),
        ("Replace belts and grease bearings", ["belt"]),
        ("Change of shift check bearing", []),
        ("Replace belts and oil filter", ["belt", "filter"]),
    ],
)
def test_a_neighbouring_word_renews_nothing(text, renewed):
    assert [name for name, _ in READER.read(text).renewed] == renewed
