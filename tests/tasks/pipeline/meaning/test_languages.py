import pytest

from wearout.tasks.foundations.settings.meaning import Vocabulary
from wearout.tasks.pipeline.meaning.builtin import builtin
from wearout.tasks.pipeline.meaning.languages import OTHER_LANGUAGES, tell_language
from wearout.tasks.pipeline.meaning.reading import Reader

TEXTS = {
    "spanish": [
        ("Cambio de rodamientos del motor", "bearing", "replaced"),
        ("Manguera del cilindro rota", "hose", None),
        ("Cambio de aceite del reductor", "gearbox", "fluid_changed"),
        ("Se cambia filtro de aceite", "filter", "replaced"),
        ("Limpieza de valvulas", "valve", "inspected"),
    ],
    "portuguese": [
        ("Troca do selo mecânico da bomba", "seal", "replaced"),
        ("Vazamento no redutor", "gearbox", None),
        ("Soldar proteção da correia", "guard", "repaired"),
    ],
    "french": [
        ("Remplacement de la courroie du ventilateur", "belt", "replaced"),
        ("Fuite d'huile sur vérin", "cylinder", None),
        ("Roulements changés", "bearing", "replaced"),
    ],
    "italian": [
        ("Sostituiti cuscinetti pompa", "bearing", "replaced"),
        ("Rottura dell'albero", "shaft", None),
        ("Pulizia filtri", "filter", "inspected"),
    ],
    "dutch": [
        ("Motorlager vervangen", "bearing", "replaced"),
        ("Koelwaterpomp lekt", "pump", None),
        ("Ketting gebroken", "chain", None),
    ],
    "indonesian": [
        ("Ganti bearing motor", "bearing", "replaced"),
        ("Selang hidrolik bocor", "hose", None),
        ("Perbaikan pompa", "pump", "repaired"),
    ],
    "english": [
        ("Replace baering", "bearing", "replaced"),
        ("Motorlager getauscht", "bearing", "replaced"),
        ("Van door will not shut", "door", None),
    ],
}


@pytest.mark.parametrize("language", TEXTS)
def test_a_language_is_told_and_read(language):
    reader = Reader(Vocabulary()).for_texts(text for text, _, _ in TEXTS[language])
    assert reader.language == language
    readings = {text: reader.read(text) for text, _, _ in TEXTS[language]}
    assert [(text, each.component, each.action) for text, each in readings.items()] == TEXTS[language]
    assert {each.position for each in readings.values()} == {None}


def test_nothing_is_corrected_in_an_unknown_language():
    texts = ["Wymiana uszkodzonego łożyska", "Wyciek oleju przy sensorr", "Pompka nie działa poprawnie"]
    assert tell_language(texts) == "unknown"
    assert Reader(Vocabulary()).for_texts(texts).read("sensorr").component is None


def test_a_foreign_word_among_english_texts_is_not_corrected():
    assert Reader(Vocabulary()).read("tubo leaking").component is None


@pytest.mark.parametrize("language", OTHER_LANGUAGES)
def test_terms_use_english_names(language):
    for table in ("assemblies", "parts", "fluids", "words"):
        assert builtin(language)[table].keys() <= builtin("english")[table].keys()


@pytest.mark.parametrize(
    ("language", "words", "slips"),
    [
        ("english", "senior crutch stitch state ripped logging widow", {"braket": "bracket", "shft": "shaft"}),
        ("spanish", "reporte recorte rozamiento contacto conectar pasado mezcla", {"tornilo": "bolt"}),
        ("french", "contacter démarrer chaumière calage", {"roulemnt": "bearing"}),
        ("italian", "ventosa contattare gigante", {"cuscineto": "bearing"}),
    ],
)
def test_only_a_safe_slip_becomes_a_part(language, words, slips):
    reader = Reader(Vocabulary(), language)
    expected = dict.fromkeys(words.split()) | slips
    assert {word: reader.read(word).component for word in expected} == expected
