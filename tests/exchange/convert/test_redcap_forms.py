import pytest
from django.urls import reverse

from candor_base.refusal import Refusal
from patients.models import Response
from questionnaires import scoring
from questionnaires.models import Draft
from tests.candor.commands import candor
from tests.exchange.convert.dictionaries import convert, dictionary, field
from tests.exchange.exporting import study_of
from tests.exchange.files import import_file

WORDS = "never, Never | often, Often | skip, Rather not say"
GATES = (
    field("a"),
    field("b", choices=WORDS),
    field("aid", "checkbox", "1, Stick | -9, None"),
    field("note", "notes"),
)


def test_a_label_may_have_commas_and_a_code_may_be_negative():
    found, _ = convert(dictionary(field("a", choices="0,None|1, Yes, a little | -2, Refused")))
    options = [(option.value, option.label) for option in found.kind("a").options]
    assert options == [(0, "None"), (1, "Yes, a little"), (-2, "Refused")]


@pytest.mark.parametrize("choices", ["1, A |or| B", "1, A | B or C, D", "1, A | 1, B", ""])
def test_choices_that_cannot_be_read_are_refused_with_their_row(choices):
    with pytest.raises(Refusal, match="row 4, b: "):
        convert(dictionary(field("a"), field("b", choices=choices)))


def test_a_limit_is_read_as_people_write_numbers_or_refused():
    def limited(cell):
        return convert(dictionary(field("a", "text", validation="number", min="0", max=cell)))[0]

    assert [limited(cell).kind("a").number.max for cell in ("2,5", "1 300")] == [2.5, 1300]
    for cell in ("1,300", "20 kg"):
        with pytest.raises(Refusal, match="row 3, a: the limit"):
            limited(cell)


@pytest.mark.parametrize("from_api", [False, True])
def test_each_kind_of_field_is_carried_over_or_listed(from_api):
    fields = (
        field("intro", "descriptive", label="<p>Think of <b>today</b></p><p>&amp; be frank.</p>"),
        field("a", section="How often:", matrix="often", label="<1 meal or >3"),
        field("b", matrix="often", required="y"),
        field("pain", "slider", "None | Some | Worst", max="10"),
        field("kg", "text", validation="number_1dp", min="20", max="300", note="kg"),
        field("name", "text", identifier="y"),
        field("scan", "file"),
        field("site", annotation="@HIDDEN"),
        field("words", choices=WORDS),
    )
    found, notes = convert(dictionary(*fields, from_api=from_api))
    assert list(found.item) == ["a", "b", "pain", "kg", "words"]
    assert found.instructions == "Think of today & be frank."
    assert found.item["a"].text == "<1 meal or >3"
    assert [item.recall for item in found.items[:3]] == ["How often:", "How often:", None]
    assert found.item["a"].response == found.item["b"].response == "often"
    line, number = found.kind("pain").slider, found.kind("kg").number
    assert (line.min, line.max, line.low, line.high) == (0, 10, "None", "Worst")
    assert (number.min, number.max, number.decimals, number.unit) == (20, 300, 1, "kg")
    assert found.kind("words").accept("often") == "often"
    assert found.kind("words").bounds is None
    for listed in ("record_id: Left", "name: Left", "scan: Left", "site: Left", "b: Required"):
        assert listed in notes
    assert "“Some” is lost" in notes


@pytest.mark.parametrize(
    ("logic", "condition", "differs_on_a_blank"),
    [
        ("[a] = '1' AND ([b]=\"often\" || 1 < [a])", 'a = 1 and (b = "often" or a > 1)', False),
        ("# why\n[aid(-9)] = '1'", "aid____9 = 1", False),
        ("[note] <> ''", "note answered", False),
        ("[a] <> '0'", "a != 0", True),
        ("[aid(1)] = '0'", "aid___1 = 0", True),
        ("[a] <> '' and [a] <> 0", "a answered and a != 0", False),
    ],
)
def test_simple_conditions_are_carried_over(logic, condition, differs_on_a_blank):
    found, notes = convert(dictionary(*GATES, field("z", logic=logic)))
    assert found.item["z"].show_if == condition
    assert ("a test of a blank is false" in notes) == differs_on_a_blank


@pytest.mark.parametrize(
    "logic",
    [
        *("[a] = ''", "[a] = 7", "[b] > 1", "[note] = 'x'", "[a] + 1 > 2", "[z] = 1", "([a] = 1"),
        *("[baseline_arm_1][a] = 1", "[a] = 1 or [other] = 1", "__import__('os')", "(" * 999),
    ],
)
def test_any_other_condition_is_listed_and_the_item_always_asked(logic):
    found, notes = convert(dictionary(*GATES, field("z", logic=logic)))
    assert found.item["z"].show_if is None
    assert "z: Always asked" in notes


@pytest.mark.parametrize(
    ("formula", "whole", "with_a_gap"),
    [
        ("[a] + [c]", 3, None),
        ("sum([a], [c])", 3, None),
        ("[a] + (2 - [c])", 1, None),
        ("mean([a], [c])", 1.5, 1),
        ("([a] + [c]) / 2", 1.5, None),
        ("sum([c], if([b] = 'never', 0, if([b] = 'often', 5, 0)))", 7, None),
    ],
)
def test_a_plain_sum_never_gives_a_score_that_redcap_would_not(formula, whole, with_a_gap):
    found, notes = convert(dictionary(*GATES, field("c"), field("total", "calc", formula)))
    answers = [{"a": 1, "b": "often", "c": 2}, {"a": 1, "b": "often"}]
    scores = scoring.score(found, scoring.answer_frame(found, answers)).records()
    assert [each["total"]["value"] for each in scores] == [whole, with_a_gap]
    assert "does not say whether higher is better" in notes


@pytest.mark.parametrize(
    "formula", ["[a] * [c]", "[a] - [c]", "[a] + [a]", "[a] + (5 - [c])", "[a] + [b]", "[a]+[c]+1"]
)
def test_any_other_calculation_is_listed(formula):
    found, notes = convert(dictionary(*GATES, field("c"), field("total", "calc", formula)))
    assert not found.scales
    assert f"total: The calculation “{formula}” is left out" in notes


def test_redcaps_export_imports_on_the_converted_form(db, clock):
    export = "record_id,redcap_event_name,a,b,aid___1,aid____9,note,mouth_complete\n"
    import_file(
        study_of(convert(dictionary(*GATES))[0]), export + "007,baseline_arm_1,2,often,1,0,Dry,2\n"
    )
    answers = {"a": 2, "b": "often", "aid___1": 1, "aid____9": 0, "note": "Dry"}
    assert Response.objects.get().answers == answers


def test_the_command_prints_a_definition_that_check_accepts(tmp_path):
    file, definition = tmp_path / "dictionary.csv", tmp_path / "mouth.yaml"
    file.write_bytes(dictionary(*GATES, field("t", "calc", "[a]+[aid(1)]"), field("x", form="eye")))
    with pytest.raises(Refusal, match="--form: mouth, eye"):
        candor("instrument", "convert", file)
    converted = candor("instrument", "convert", file, "--form", "mouth", "--language", "pt")
    assert "record_id: Left out" in converted.stderr
    definition.write_text(converted.stdout)
    assert "5 items and 1 scale, in pt" in candor("instrument", "check", definition).stdout


def test_a_draft_waits_for_its_author_to_say_which_way_a_scale_runs(signed_in, tmp_path):
    file, browser = tmp_path / "dictionary.csv", signed_in("investigator")
    broken = field("x", choices="1, A |or| B", form="eye")
    file.write_bytes(dictionary(field("a"), field("c"), field("t", "calc", "[a]+[c]"), broken))
    with file.open("rb") as stream:
        page = browser.post(reverse("convert"), {"file": stream})
    chosen = {"sealed": page.context["form"]["sealed"].value(), "language": "en"}
    assert "row 6, x" in browser.post(reverse("convert"), chosen | {"form": 1}).text
    page = browser.post(reverse("convert"), chosen | {"form": 0}, follow=True)
    assert "Choose under Scales" in page.text
    assert "The library has mouth already" in page.text
    assert Draft.objects.get().instrument is None
