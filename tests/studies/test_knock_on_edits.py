"""An edit to a questionnaire changes the meaning of nothing else without saying so."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from questionnaires import versions
from questionnaires.editor import drafts
from questionnaires.models import Draft
from studies.models import Study
from tests import cast
from tests.pages import form_with
from tests.patients.amendments import amended
from tests.patients.new_versions import version
from tests.studies.editing import Editor, copy_of, joined, published

SOURCE = """
code: taste
version: 1
title: {en: Taste, pt: Sabor}
languages: [en, pt]
responses:
  whether:
    options:
      - {value: 0, label: {en: No, pt: Não}}
      - {value: 1, label: {en: Yes, pt: Sim}}
  reversed:
    options:
      - {value: 1, label: {en: No, pt: Não}}
      - {value: 0, label: {en: Yes, pt: Sim}}
items:
  - {code: q3, response: whether, text: {en: Any taste?, pt: Algum sabor?}}
  - {code: q4, response: whether, show_if: CONDITION, text: {en: Bitter?, pt: Amargo?}}
scales:
  - {code: sum, items: [q3], score: sum, higher_is: better, threshold: {over: 0.5}}
  - {code: share, items: [q3], score: percent, higher_is: better, threshold: {over: 50}}
"""
ONE_AND_TWO = {"0-value": "1", "1-value": "2"}


@pytest.fixture
def author(signed_in):
    return signed_in("investigator")


def taste(author, condition="q3 = 1"):
    source = SOURCE.replace("CONDITION", f"'{condition}'")
    versions.publish(instrument=cast.instrument(source), by=cast.BY)
    return copy_of(author, "taste")


def options(editor):
    return editor.press("tab:answers").press("open:responses:0")


def condition():
    return Draft.objects.get(closed_at=None).data["items"][1]["show_if"]


def tick(page):
    return {"sure": re.search(r'name="sure" value="(\w+)"', page.text)[1]}


def as_file(source):
    return SimpleUploadedFile("t.yaml", source.encode())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("before", "typed", "after"),
    [
        ("q3 = 1", ONE_AND_TWO, "q3 = 2"),
        ("q3 != 0", ONE_AND_TWO, "q3 != 1"),
        ("q3 > 0", ONE_AND_TWO, "q3 > 1"),
        (
            "q3 answered and (q3 in [0, 1] or q3 < 1)",
            ONE_AND_TWO,
            "q3 answered and (q3 in [1, 2] or q3 < 2)",
        ),
        ("q3 > 0", {"0-value": "2", "1-value": "1"}, "q3 = 1"),
        ("q3 = 1", {"0-value": "n", "1-value": "y"}, 'q3 = "y"'),
        ("q3 = 1", {"0-label@en": "Yes", "1-label@en": "No"}, "q3 = 0"),
        ("q3=1", {"0-value": "1", "0-label@en": "Yes", "1-value": "0", "1-label@en": "No"}, "q3=1"),
        ("q3=1", {"1-label@en": "Yes, some"}, "q3=1"),
    ],
)
def test_a_condition_keeps_its_meaning_when_options_are_recoded(author, before, typed, after):
    page = options(taste(author, before)).press("save", **typed).page
    assert condition() == after
    assert ("the condition of q4 is now" in page.text) == (before != after)
    assert "Item q4:" not in page.text


def test_a_condition_follows_an_item_to_another_set_of_options(author):
    taste(author).press("tab:items").press("open:items:0").press("save", response="reversed")
    assert condition() == "q3 = 0"


def test_a_condition_typed_while_a_colleague_recodes_means_what_its_author_saw(author, signed_in):
    mine = taste(author).press("tab:items").press("open:items:1")
    options(joined(signed_in("administrator"))).press("save", **ONE_AND_TWO)
    mine.press("save", show_if="q3 = 0")
    assert condition() == "q3 = 1"


@pytest.mark.slow
@pytest.mark.parametrize("how", ["removed", "relabelled", "in two steps", "in a file"])
def test_a_condition_that_cannot_be_carried_is_flagged_until_it_is_checked(author, how):
    editor = options(taste(author))
    if how == "removed":
        editor.press("option:remove:1").press("save", **{"1-label@en": "Eh", "1-label@pt": "Hã"})
    elif how == "relabelled":
        editor.press("save", **ONE_AND_TWO, **{"0-label@en": "Nope", "1-label@en": "Yep"})
    elif how == "in two steps":
        editor.press("save", **{"0-value": "1"}).press("save", **{"1-value": "2"})
    else:
        recoded = SOURCE.replace("value: 1, label: {en: Y", "value: 2, label: {en: Y")
        recoded = recoded.replace("value: 0, label: {en: N", "value: 1, label: {en: N")
        file = as_file(recoded.replace("CONDITION", "q3 = 1"))
        editor.press("tab:file").press("upload", definition=file)
    flag = "Item q4: Its condition tests options that have changed: q3 had 0 = No, 1 = Yes."
    assert flag in editor.page.text
    assert flag in editor.press("finish").press(None).page.text
    assert len(versions.history("taste")) == 1
    editor = joined(author)
    editor.press(next(each for each in editor.buttons if each.startswith("checked:")))
    assert flag not in editor.page.text


def test_a_flag_outlasts_a_new_name_and_is_settled_by_a_new_condition(author):
    editor = options(taste(author)).press("option:remove:1").press("tab:items")
    assert "Item q4:" in editor.press("open:items:0").press("done", code="any").page.text
    assert "Item q4:" not in editor.press("open:items:1").press("done", show_if="any = 0").page.text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("typed", "flagged"),
    [
        (ONE_AND_TWO, ["sum"]),
        ({"0-value": "1", "1-value": "0"}, ["sum and share"]),
        (ONE_AND_TWO | {"0-weight": "0", "1-weight": "1"}, []),
    ],
)
def test_scales_are_flagged_where_recoding_changes_their_scores(author, typed, flagged):
    review = options(taste(author)).press("finish", **typed)
    assert re.findall(r"of these scales: (.*?)\.", review.page.text) == flagged
    review.press(None, **(tick(review.page) if flagged else {}))
    assert versions.history("taste")[-1].instrument.item["q4"].show_if != "q3 = 1"


def test_flagged_scales_can_be_marked_as_checked(author):
    editor = options(taste(author)).press("save", **ONE_AND_TWO)
    assert "of these scales" not in editor.press("checked:scales").page.text
    assert published(editor, "taste").item["q4"].show_if == "q3 = 2"


def test_a_study_moves_to_recoded_options_only_once_its_alerts_are_confirmed(signed_in, study):
    amended(cast.PROTOCOL + "alerts: [{instrument: mouth, item: dry, answers: [3]}]")
    version(re.sub(r"value: (\d)", lambda found: f"value: {int(found[1]) + 1}", cast.INSTRUMENT))
    address = reverse("move-version", args=["oral", "mouth", 2])
    form = form_with("reason", signed_in("administrator").get(address))
    page = form.send(reason="Recoded")
    assert Study.objects.get().version_of["mouth"].number == 1
    assert "It would be raised by “Often”" in page.text
    form.send(reason="Recoded", **tick(page))
    assert Study.objects.get().version_of["mouth"].number == 2


def test_a_title_and_a_copy_get_codes_that_the_library_does_not_have(author):
    editor = Editor(author, author.post(reverse("new-draft"), {"scratch": ""}, follow=True))
    assert editor.press("save", **{"title@en": "Dry mouth"}).values["code"] == ["dry-mouth-2"]
    for code in ("mouth-copy", "mouth-copy-2"):
        page = author.post(
            reverse("copy-instrument", args=["mouth", 1]), {"apart": ""}, follow=True
        )
        assert published(Editor(author, page), code).version == 1


@pytest.mark.slow
@pytest.mark.parametrize("how", ["typed", "uploaded", "converted", "published meanwhile"])
def test_a_new_questionnaire_joins_another_only_once_that_is_confirmed(author, how):
    source = SOURCE.replace("CONDITION", "q3 = 1")
    code = "taste" if how == "published meanwhile" else "dry-mouth"
    if how == "converted":
        header = "Variable / Field Name,Form Name,Field Type,Field Label,"
        header += '"Choices, Calculations, OR Slider Labels"\n'
        rows = f"{header}id,dry-mouth,text,ID,\nq1,dry-mouth,yesno,Dry?,\n"
        page = author.post(reverse("convert"), {"file": SimpleUploadedFile("d.csv", rows.encode())})
        page = form_with("sealed", page).send(follow=True)
    else:
        given = source.replace("code: taste", "code: dry-mouth") if how == "uploaded" else source
        page = author.post(reverse("new-draft"), {"definition": as_file(given)}, follow=True)
    if how == "published meanwhile":
        versions.publish(instrument=cast.instrument(source.replace("Bitter", "Salty")), by=cast.BY)
    editor = Editor(author, page).press("save", code=code)
    edited = editor.page.text
    editor.press("finish").press(None)
    assert len(versions.history(code)) == 1
    assert all(f"The library has {code} already" in text for text in (edited, editor.page.text))
    editor.press(None, **tick(editor.page))
    assert len(versions.history(code)) == 2


def test_a_definition_sent_with_a_protocol_joins_another_only_if_ticked(signed_in):
    def upload(**more):
        files = {
            "protocol": as_file(cast.PROTOCOL.replace("code: oral", "code: next")),
            "instrument": as_file(cast.INSTRUMENT.replace("version: 1", "version: 2")),
        }
        return signed_in("operator").post(reverse("new-study"), files | more)

    page = upload()
    assert len(versions.history("mouth")) == 1
    assert "The library has mouth already" in page.text
    upload(is_next_version="on")
    assert len(versions.history("mouth")) == 2


OUTDATED = "in Portuguese may be out of date"


def rewording(author, **typed):
    editor = copy_of(author).press("tab:items").press("open:items:0")
    return editor.press("done", **{"text@en": "Parched"} | typed)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("presses", "field", "name"),
    [
        (["tab:items", "open:items:0"], "text@en", "dry"),
        (["tab:answers", "open:responses:0"], "1-label@en", "amount [1]"),
        (["tab:answers", "open:responses:2"], "unit@en", "weight [unit]"),
        ([], "title@en", "[title]"),
    ],
)
def test_rewording_any_text_flags_its_translation(author, presses, field, name):
    editor = copy_of(author)
    for button in presses:
        editor.press(button)
    for page in (editor.press("save", **{field: "Other"}).page, editor.press("finish").page):
        assert re.search(f"1 text {OUTDATED}.*: {re.escape(name)}\\.", page.text)


@pytest.mark.parametrize("settled_by", [{"text-6-checked": "on"}, {"text-6": "Ressequida"}])
def test_a_translation_is_flagged_until_it_is_checked_or_edited(author, settled_by):
    editor = rewording(author).press("translate:pt")
    assert "Earlier wording:</span> Dry mouth" in editor.page.text
    assert OUTDATED in editor.press("save").page.text
    assert OUTDATED not in editor.press("save", **settled_by).page.text
    editor.press("tab:items").press("open:items:0").press("done", **{"text@en": "Arid"})
    assert OUTDATED in editor.page.text


def test_nothing_is_flagged_by_a_translators_work_or_by_rewording_that_is_undone(author):
    editor = rewording(author, **{"text@pt": "Ressequida"})
    assert (
        OUTDATED not in editor.press("open:items:1").press("save", **{"text@pt": "Dói"}).page.text
    )
    assert OUTDATED in editor.press("save", **{"text@en": "Raw"}).page.text
    assert OUTDATED not in editor.press("save", **{"text@en": "Sore mouth"}).page.text
    assert OUTDATED not in editor.press("tab:languages").press("up:languages:1").page.text


def test_a_check_does_not_cover_a_rewording_that_its_translator_has_not_seen(author, signed_in):
    writer = rewording(author)
    translator = joined(signed_in("administrator")).press("translate:pt")
    writer.press("open:items:0").press("done", **{"text@en": "Arid"})
    assert OUTDATED in translator.press("save", **{"text-6-checked": "on"}).page.text


def test_a_flag_outlasts_new_codes_a_file_and_publishing(author):
    editor = rewording(author).press("open:items:0").press("tab:file", code="arid")
    file = SimpleUploadedFile("m.yaml", editor.press("download").page.content)
    editor = joined(author).press("tab:file").press("upload", definition=file)
    assert OUTDATED in editor.press("finish").press(None).page.text
    assert Draft.objects.get().published
    page = author.post(reverse("copy-instrument", args=["mouth", 2]), follow=True)
    assert OUTDATED in page.text


def test_a_wording_sheet_flags_the_languages_that_it_leaves_out(author):
    sheet = {"pasted": "item\ten\tpt\ndry\tParched\t\nsore\tRaw\tEm ferida"}
    review = author.post(reverse("wording", args=["mouth", 1]), sheet, follow=True)
    assert re.search(f"1 text {OUTDATED}.*: dry\\.", review.text)


def test_what_is_typed_into_a_closed_draft_is_followed_too(author):
    editor = options(taste(author))
    drafts.discard(draft=Draft.objects.get(), by=cast.BY)
    assert "The library has" not in editor.press("save", **ONE_AND_TWO).page.text
    assert condition() == "q3 = 2"
