import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from studies import library
from studies.catalogue import Catalogue
from studies.editor.draft import Draft
from studies.editor.editor import ProtocolEditor
from studies.editor.layout import LISTINGS, TABS
from studies.models import Study
from studies.protocol import Protocol
from tests.cast import PROTOCOL
from tests.studies.editing import Editor


@pytest.fixture
def operator(signed_in):
    return signed_in("operator")


def opened(editor, code):
    editor.press("finish")
    if "opening" in editor.values:
        editor.acknowledge()
    assert "The study is created." in editor.page.text
    return Study.objects.get(code=code).protocol


@pytest.mark.slow
@pytest.mark.parametrize("code", library.codes())
def test_a_template_is_unchanged_by_a_visit_to_every_tab_and_row(operator, code):
    editor = Editor.new(operator, code)
    for tab in TABS:
        editor.press(f"tab:{tab}")
        for row in [each for each in editor.buttons if each.startswith("open:")]:
            editor.press(row)
    saved = opened(editor, code).to_data()
    assert [site["code"] for site in saved.pop("sites")] == ["main"]
    assert saved == library.builtin(code).to_data()


@pytest.mark.parametrize("code", library.codes())
def test_a_row_rebuilt_from_its_fields_means_the_same_and_keeps_unknown_keys(db, code):
    template = library.builtin(code)
    draft, rebuilt = Draft(template.to_data()), template.to_data()
    for key in LISTINGS.keys() & rebuilt.keys() - {"arms", "events"}:
        for position, row in enumerate(draft.rows(key)):
            draft.key, draft.position = key, position
            row["later"] = "kept"
            form = ProtocolEditor(draft, Catalogue(), lambda protocol: []).open_form()
            entry = form.merged({name: _typed(form.initial[name]) for name in form.fields})
            assert entry.pop("later") == "kept"
            rebuilt[key][position] = entry
    after = Protocol.model_validate(rebuilt)
    assert after.model_dump(exclude={"timepoints"}) == template.model_dump(exclude={"timepoints"})
    for new, old in zip(after.timepoints, template.timepoints, strict=True):
        assert new.model_dump(exclude={"at"}) == old.model_dump(exclude={"at"})
        assert [each.after for each in new.occasions()] == [each.after for each in old.occasions()]


def _typed(value):
    return value if isinstance(value, list | bool) else str(value)


@pytest.mark.slow
def test_a_study_is_built_from_scratch_with_no_code_typed(operator):
    editor = Editor.new(operator).press("tab:groups", title="Dry mouth", languages=["en", "pt"])
    editor.press("add:arms").press("add:arms", name="Photon").press("add:cohorts", name="Proton")
    editor.press("add:characteristics", title="Retested", who="random", share="0,25")
    editor.press("tab:schedule", title="Stage", choices="I\r\nII\r\n").press("add:timepoints")
    editor.press(
        "add:timepoints",
        **{"title": "Week", "anchor": "treatment_start", "at": "1", "at_unit": "week after"},
        **{"every": "1", "every_unit": "week", "times": "7", "until": "treatment_end"},
        **{"margin": "5", "margin_unit": "day before", "instruments": ["qlq-c30", "", "grix"]},
        **{"arms": ["Proton"], "random_order": "on", "opens": "-2", "closes": "2"},
    )
    retest = {"anchor": "answered week-2", "cohorts": ["retested"], "arms": ["Proton"]}
    editor.press("tab:required", title="Retest", instruments=["grix"], **retest)
    editor.press("tab:alerts", **{"items-grix": ["q2"]}).press("add:alerts")
    editor.press("done", watch="grix item q1").press("add:alerts", answers=["4"])
    editor.press("done", watch="qlq-c30 scale pf")
    editor.press("open:alerts:1").press("done", test="worse_by").press("tab:reminders", limit="10")
    protocol = opened(editor.press("done", hour="9", after="2, 5"), "dry-mouth")

    week, again = protocol.timepoints
    assert (week.at, week.window, week.instruments) == ("1 week", (-2, 2), ("qlq-c30", "grix"))
    assert (week.repeat.until, week.random_order) == ("treatment_end - 5 days", True)
    assert (again.follows, again.cohorts) == ("week-2", ("retested",))
    assert (protocol.cohorts[0].share, protocol.characteristics[0].choices) == (0.25, ("I", "II"))
    assert protocol.required == {"grix": ("q2",)}
    assert [(rule.answers, rule.worse_by) for rule in protocol.alerts] == [((4,), None), ((), 10)]
    assert (protocol.reminders.hour, protocol.reminders.after) == (9, (2, 5))
    page = operator.get(reverse("protocol", args=["dry-mouth"])).text
    for words in (
        "1 week after treatment start",
        "then every week until 5 days before treatment end, 7 visits at most",
        "On the day that “Week 2” is answered",
        "2 days either side",
        "10 or more worse than at baseline",
        "reminded after 2 and 5 days, at 09:00",
    ):
        assert words in page


@pytest.mark.slow
@pytest.mark.parametrize(
    ("typed", "field", "message"),
    [
        ({"at": "soon"}, "at", "whole number"),
        ({"closes": "1.5"}, "closes", "whole number"),
        ({"opens": "9"}, "opens", "should not be after"),
        ({"times": ""}, "times", "is needed"),
        ({"margin": "a few"}, "margin", "whole number"),
        (
            {"code": "baseline", "every": "", "times": "", "until": "", "margin": ""},
            "code",
            "twice",
        ),
        ({"instruments": [""]}, "instruments", "at least one"),
    ],
)
def test_a_fault_is_shown_at_its_field_with_what_was_typed(operator, typed, field, message):
    editor = Editor.new(operator, "head-neck").press("tab:schedule").press("open:timepoints:1")
    editor.press("tab:study", **typed).press("finish")
    assert list(editor.faults) == [field]
    assert message in editor.faults[field]
    assert editor.values[field] == [typed[field]] or editor.values[field] == typed[field]
    assert not Study.objects.filter(code="head-neck")


def test_timepoints_follow_what_is_renamed(operator):
    editor = Editor.new(operator, "omqol").press("tab:groups").press("open:arms:2")
    editor.press("open:cohorts:1", name="Radiation").press("tab:schedule", code="again")
    editor.press("open:events:0").press("open:timepoints:4", name="first day")
    protocol = opened(editor.press("done", code="fortnight"), "omqol")
    assert protocol.timepoints[-1].arms == ("Radiation",)
    assert protocol.timepoints[-1].anchor == "first_day"
    retest = protocol.occasions["retest"].timepoint
    assert (retest.follows, retest.cohorts) == ("fortnight", ("again",))


def test_rows_are_moved_copied_and_removed(operator):
    editor = Editor.new(operator, "head-neck").press("tab:schedule").press("up:timepoints:2")
    editor.press("remove:timepoints:4").press("open:timepoints:4").press("copy:timepoints:4")
    protocol = opened(editor.press("done", title="Year 2", at="24"), "head-neck")
    codes = [point.code for point in protocol.timepoints]
    assert codes == ["baseline", "end", "week", "month-3", "month-12", "year-2"]
    assert protocol.timepoints[-1].at == "24 months"


def test_a_draft_waits_for_its_author_until_it_is_discarded(operator):
    Editor.new(operator, "grix").press("done", title="Half done")
    assert "draft of “Half done”" in operator.get(reverse("new-study")).text
    page = Editor(operator, operator.get(reverse("draft-study"))).press("discard").page
    assert "You have a draft" not in page.text


def test_the_calendar_follows_the_arm_cohorts_and_dates_chosen(operator):
    editor = Editor.new(operator, "omqol").press("tab:calendar")
    chosen = {"arm": "Radiotherapy", "cohorts": ["retested"], "day-treatment_start": "2027-04-01"}
    lines = editor.press("done", **chosen).page.context["lines"]
    targets = {line.title: str(line.window.target) for line, *_ in lines}
    assert (targets["Retest after day 14"], targets["Day 70"]) == ("2027-04-15", "2027-06-09")
    assert "Day 4" not in targets


def test_a_file_is_taken_into_the_editor_and_a_faulty_one_leaves_the_draft(operator):
    editor = Editor.new(operator, "grix").press("tab:file")
    editor.press("upload", protocol=SimpleUploadedFile("p.yaml", b"code: [unclosed"))
    assert "line 1" in editor.page.text
    assert editor.page.context["draft"].data["code"] == "grix"
    editor.press("upload", protocol=SimpleUploadedFile("p.yaml", PROTOCOL.encode()))
    assert "There is a study called oral already." in editor.press("finish").faults["code"]
    assert opened(editor.press("done", code="second"), "second").arms == ("Photon", "Proton")


def test_with_no_name_and_no_code_it_is_the_name_that_is_asked_for(operator):
    editor = Editor.new(operator).press("finish")
    assert editor.faults == {"title": "This is needed."}
    editor.press("tab:schedule").press("add:timepoints").press("done", instruments="grix")
    assert editor.faults == {"title": "This is needed."}
    assert editor.press("done", title="?").faults == {"code": "This is needed."}


def test_a_share_and_choices_are_read_as_people_type_them(operator):
    editor = Editor.new(operator, "grix").press("tab:groups")
    editor.press("add:cohorts").press("done", title="Again", who="random", share="12,5 %")
    editor.press("add:characteristics").press("done", title="T", choices="T1, T2;T3")
    editor.press("add:characteristics").press("done", title="Smokes", choices="No\r\nYes, daily")
    protocol = opened(editor, "grix")
    assert protocol.cohorts[-1].share == 0.125
    assert [list(each.choices) for each in protocol.characteristics[-2:]] == [
        ["T1", "T2", "T3"],
        ["No", "Yes, daily"],
    ]
