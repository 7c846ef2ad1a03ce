import pytest
from django.urls import reverse

from candor_base.refusal import Refusal
from patients import responses, tasks
from patients.models import Alert, EarlierScores, Patient, Response
from patients.version_change import batches
from studies.models import Study
from tests import cast
from tests.cast import BY, INSTRUMENT, PROTOCOL, audited
from tests.patients.amendments import amended
from tests.patients.new_versions import SUMMED, answering, move_to, total, version
from tests.studies.editing import Editor

# It drops `pain`, adds `taste` and relabels an option.
REVISED = SUMMED.replace("Seldom", "Rarely").replace(
    "pain, response: line, text: {en: Pain, pt: Dor}", "taste, response: amount, text: Taste"
)


def test_old_labels_and_scores_stay_and_someone_half_way_finishes(tablet, response, signed_in):
    half_way = answering(tablet, "P2")
    half_way.answer(dry=1)
    desk = signed_in("administrator")
    address = reverse("move-version", args=["oral", "mouth", version(REVISED).number])
    assert address in desk.get(reverse("protocol", args=["oral"])).text
    preview = Editor(desk, desk.get(address))
    assert preview.page.context["move"].counts() == {"rescored": 0, "kept": 1, "begun": 1}
    assert ("Seldom", "Rarely") in [each.sides for each in preview.page.context["differences"]]
    assert list(preview.apply("").faults) == ["reason"]
    preview.apply("Taste matters more")
    tasks.rescore_stale()

    entry = audited("version changed").get()
    assert (entry.reason, entry.details["before"], entry.details["after"]) == (
        *("Taste matters more", 1, 2),
    )
    assert total(response) == (1, 1, 1.5)
    assert "Seldom (1)" in desk.get(reverse("response", args=[response.pk])).text
    resumed = tablet.open_for(Patient.objects.get(code="P2"))
    assert "Seldom" in tablet.screen().text
    finished = resumed.finish(sore=0, pain=30)
    assert (total(finished), finished.answers["pain"]) == ((1, 1, 0.5), 30)
    fresh = answering(tablet, "P3")
    assert "Rarely" in tablet.screen().text
    assert total(fresh.finish(dry=1, sore=2, taste=3)) == (2, 2, 3)


def test_corrected_scoring_rescores_in_batches_and_keeps_the_earlier_scores(
    study, tablet, response, signed_in, monkeypatch
):
    monkeypatch.setattr(batches, "BATCH", 2)
    others = [answering(tablet, f"P{n}").finish(dry=n, sore=0) for n in (2, 3)]
    half_way = answering(tablet, "P4")
    half_way.answer(dry=2)
    revision = Study.objects.get().revision
    move_to(version(SUMMED))
    assert [total(each) for each in (response, *others)] == [(1, 2, 3), (1, 2, 2), (1, 2, 3)]
    assert [each.details["count"] for each in audited("responses rescored")] == [2, 2]
    assert Study.objects.get().revision == revision + 3
    assert total(half_way.finish(sore=2)) == (1, 2, 4)

    tasks.rescore_stale()
    assert EarlierScores.objects.count() == 3
    page = signed_in("monitor").get(reverse("response", args=[response.pk])).text
    now, earlier = page.split("Earlier scores, from version 1")
    assert ">3.0<" in now
    assert ">1.5<" in earlier
    assert "Erratum" in earlier
    responses.correct(response=response, changes={"dry": 3}, reason="Slip", by=BY)
    tasks.rescore_stale()
    assert total(response) == (1, 2, 5)


def test_another_study_on_the_old_version_is_left_alone(study, tablet, response):
    other = cast.open_study(PROTOCOL.replace("code: oral", "code: other"))
    theirs = tablet.open_for(cast.enrol(other, "X1")).finish(dry=1, sore=2)
    move_to(version(SUMMED))
    assert (total(response), total(theirs)) == ((1, 2, 3), (1, 1, 1.5))


def test_a_response_to_the_old_version_that_turns_up_late_is_rescored(study, tablet, response):
    late = cast.enrol(study, "P2").visits.get(timepoint="baseline")
    assert late.patient.study.version_of["mouth"].number == 1
    move_to(version(SUMMED))
    begun = responses.begin(late, "mouth")
    tasks.rescore_stale()
    begun.refresh_from_db()
    assert (begun.version.number, begun.scored_with.number, begun.scores) == (1, 2, None)


def test_a_correction_reaches_an_earlier_wording_and_going_back_undoes_it(tablet, response):
    reworded = version(INSTRUMENT.replace("Seldom", "Rarely"))
    move_to(reworded)
    second = answering(tablet, "P2").finish(dry=2, sore=2)
    move_to(version(SUMMED.replace("Seldom", "Rarely"), 3))
    assert (total(response), total(second)) == ((1, 3, 3), (2, 3, 4))
    move_to(reworded)
    assert (total(response), total(second)) == ((1, 2, 1.5), (2, 2, 2))
    assert second.scored_with is None
    assert [each.scored_with.number for each in second.earlier_scores.all()] == [3, 2]


def test_a_worsening_is_measured_from_a_rescored_baseline_and_alerts_follow_the_rescoring(
    db, clock
):
    rules = "alerts: [{instrument: mouth, scale: total, worse_by: 2}, "
    study = cast.open_study(PROTOCOL + rules + "{instrument: mouth, scale: total, over: 2.5}]")
    tablet = cast.Device.paired(study)
    answering(tablet, "P1").finish(dry=1, sore=2)
    move_to(version(SUMMED))
    assert (Alert.objects.get().about, Alert.objects.get().finding) == (
        "total: over 2.5",
        "Scored 3.0",
    )
    clock.shift(7 * 24 * 3600)
    tablet.open_for(Patient.objects.get()).finish(dry=3, sore=2)
    assert "Scored 5.0, from 3.0 at baseline" in Alert.objects.values_list("finding", flat=True)


def test_an_alert_on_what_only_the_new_version_has_lets_the_old_one_be_finished(tablet, page):
    page.answer(dry=1)
    wider = REVISED + "  - {code: tastes, items: [taste], score: sum, higher_is: worse}"
    move_to(version(wider))
    new_rule = "{instrument: mouth, scale: tastes, over: 1}"
    amended(PROTOCOL + f"alerts: [{new_rule}, {{instrument: mouth, item: dry, answers: [3]}}]")
    assert total(page.finish(dry=3)) == (1, 1, 3)
    assert Alert.objects.get().finding == "Answered “Always”"


def test_the_preview_tells_of_languages_lost_and_gained(study, patient, signed_in):
    french = INSTRUMENT.replace("{en:", "{fr:").replace("[en, pt]", "[fr, pt]")
    address = reverse("move-version", args=["oral", "mouth", version(french).number])
    page = signed_in("administrator").get(address).text
    assert "English will no longer be offered. It is the language of 1 patient" in page
    assert "To offer patients French" in page


@pytest.mark.parametrize(
    ("source", "more", "message"),
    [
        (INSTRUMENT.replace("dry,", "arid,"), {}, "required > mouth: dry is not one of its items"),
        (INSTRUMENT + "filled_by: staff", {}, "Who fills it in"),
        (INSTRUMENT + "wording: stand-in", {}, "has to be acknowledged"),
        (SUMMED, {"seen": 7}, "A colleague has moved"),
        (SUMMED, {"reason": " "}, "Give a reason"),
    ],
)
def test_a_move_is_refused_with_its_reason_and_changes_nothing(response, source, more, message):
    with pytest.raises(Refusal, match=message):
        move_to(version(source), **more)
    assert Study.objects.get().version_of["mouth"].number == 1
    assert Response.objects.get().scored_with is None
