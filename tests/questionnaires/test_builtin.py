import hashlib
import json

import pytest

from candor_base.refusal import Refusal
from candor_base.text.multilingual import say
from questionnaires import library
from tests.questionnaires.samples import PAIN_DIARY

# Stored responses name a code and a version. To change a built-in, raise its version and add a row.
DIGESTS = {
    ("body-weight", 1): "6b959a3604c54d27",
    ("cv-ior-cyc-01", 1): "799bcb34142ef9eb",
    ("dry-mouth", 1): "39f69a034acaf0e3",
    ("fact-g", 1): "df3545d7c6ea6e5b",
    ("fact-hn", 1): "e9b50c685c664a99",
    ("grix", 1): "1dd5b4874778660d",
    ("om-symptoms", 1): "868ceb4e54246d91",
    ("omqol", 1): "e643927b97d08e0a",
    ("qlq-c30", 1): "3b25b32872ebcaff",
    ("qlq-hn35", 1): "abba7a3697ca2c96",
    ("qol-npc", 1): "8e174a00821eccec",
    ("salivary-flow", 1): "5145b35518710b1e",
    ("uw-qol-rtog", 1): "fbe51934558f782d",
    ("uw-qol-rtog-11", 1): "adfb07a538eeaedc",
    ("who-mucositis", 1): "4b17585fc636d27a",
    ("xeqols", 1): "cb6ed06bf235c3f5",
}

EVERY_LANGUAGE = "en es pt zh-hans zh-hant"
LANGUAGES = {
    "en": ["uw-qol-rtog", "uw-qol-rtog-11", "xeqols"],
    "en es": ["cv-ior-cyc-01"],
    "en pt": ["dry-mouth", "grix", "salivary-flow"],
    "en zh-hans": ["fact-g", "fact-hn", "qol-npc"],
    "en zh-hant": ["body-weight", "om-symptoms", "omqol", "who-mucositis"],
    EVERY_LANGUAGE: ["qlq-c30", "qlq-hn35"],
}
BY_STAFF = {"body-weight", "salivary-flow", "who-mucositis"}


@pytest.fixture(params=library.codes())
def instrument(request):
    return library.builtin(request.param)


def test_each_file_is_named_after_its_code():
    expected = sorted(code for codes in LANGUAGES.values() for code in codes)
    assert [library.builtin(code).code for code in library.codes()] == library.codes() == expected


def test_content_does_not_change_unless_the_version_does(instrument):
    content = json.dumps(instrument.to_data(), sort_keys=True).encode()
    digest = hashlib.sha256(content).hexdigest()[:16]
    assert digest == DIGESTS.get((instrument.code, instrument.version))


def test_the_languages_of_its_studies_are_complete(instrument):
    assert instrument.code in LANGUAGES[" ".join(instrument.languages)]
    assert instrument.offered_languages == instrument.languages


def test_every_translation_is_called_machine_drafted(instrument):
    assert ("en", *instrument.machine_drafted) == instrument.languages


def test_each_prompt_is_distinct_within_and_between_languages(instrument):
    prompts = [{say(item.text, tag) for item in instrument.items} for tag in instrument.languages]
    assert {len(found) for found in prompts} == {len(instrument.items)}
    assert all(prompts[0].isdisjoint(found) for found in prompts[1:])


def test_a_questionnaire_owns_up_to_its_stand_ins_and_says_where_to_get_the_wording(instrument):
    if instrument.code in BY_STAFF:
        assert (instrument.filled_by, instrument.wording) == ("staff", "published")
    else:
        assert (instrument.filled_by, instrument.wording) == ("patient", "stand-in")
        assert instrument.wording_source
    assert instrument.structure_only == (instrument.code == "cv-ior-cyc-01")


def test_it_has_all_that_screens_and_reports_show(instrument):
    assert all([instrument.short_name, instrument.citation, instrument.instructions])
    assert all(item.topic and (item.recall or instrument.recall) for item in instrument.items)
    assert all(scale.title for scale in instrument.scales)


@pytest.mark.parametrize(
    ("short", "long"), [("uw-qol-rtog-11", "uw-qol-rtog"), ("fact-g", "fact-hn")]
)
def test_a_form_inside_another_asks_and_scores_alike(short, long):
    short, long = library.builtin(short), library.builtin(long)
    for code, item in short.item.items():
        assert (item, short.kind(code)) == (long.item[code], long.kind(code))
    assert all(scale == long.scale[scale.code] for scale in short.scales)


def test_an_instrument_is_found_by_its_code_in_any_case_or_by_its_path(tmp_path):
    (tmp_path / "diary").write_text(PAIN_DIARY, encoding="utf-8")
    assert library.find("GRIX").code == "grix"
    assert library.find(str(tmp_path / "diary")).code == "pain-diary"


def test_a_misspelt_code_gets_a_suggestion():
    with pytest.raises(Refusal, match=r"qlq-c3 \(did you mean qlq-c30\?\)"):
        library.find("qlq-c3")
