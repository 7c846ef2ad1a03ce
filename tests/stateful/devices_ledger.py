"""Who really tapped what, and what must then be true of the database."""

from dataclasses import dataclass

from patients.models import Alert, HeldAnswers, Response

SEVERE = 5000
"""An answer over this raises an alert on `pain`, and opens `night` from `sore`."""


def mark_of(value):
    """Every answer is or begins with a number that no other answer has."""
    return None if value is None else int(str(value).split()[0])


@dataclass(eq=False)
class Tapped:
    person: str
    sitting: int
    page: str
    tap: dict
    is_on_own_form: bool
    # It was only in the memory of a page that was then closed, so nothing could have saved it.
    is_beyond_saving: bool = False

    @property
    def mark(self):
        return mark_of(self.tap.get("value"))


class Ledger:
    def __init__(self):
        self.taps = []
        self.overruled = set()
        """Answers that staff chose against, where a wrong clock hid which was the newer."""

    def of_kind(self, kind):
        return [each for each in self.taps if each.tap["kind"] == kind]

    def who_tapped(self, held):
        made = {(page, number) for _, _, page, number, *_ in held.origins.values()}
        tappers = {each.person for each in self.taps if (each.page, each.tap["number"]) in made}
        if held.submitted:
            tappers |= {e.person for e in self.of_kind("submit") if e.sitting == held.sitting_id}
        return tappers

    def check_nothing_is_misfiled(self):
        owner = {each.mark: each.person for each in self.of_kind("answer")}
        for person, response in _responses().items():
            for item, value in response.answers.items():
                assert value is None or owner[mark_of(value)] == person, (person, item, "misfiled")

    def check_nothing_is_submitted_without_the_patients_word(self):
        for person, response in _responses().items():
            if response.status != "submitted":
                continue
            gaps = {item.code for item in response.gaps}
            theirs = [each for each in self.of_kind("answer") if each.person == person]
            skipped = {each.tap["item"] for each in theirs if each.mark is None}
            reviews = [e.tap["reviewed"] for e in self.of_kind("submit") if e.person == person]
            blanks = ({item for item in seen if seen[item] is None} for seen in reviews)
            assert any(gaps <= skipped | blank for blank in blanks), (person, gaps, "not agreed")
            assert "pain" not in gaps

    def check_alerts_follow_the_answers(self):
        severe = {p for p, r in _responses().items() if (r.answers.get("pain") or 0) > SEVERE}
        alerted = Alert.objects.open().values_list("response__visit__patient__code", flat=True)
        assert set(alerted) == severe

    def check_nothing_is_lost(self):
        """Once all has arrived, each person's last word on an item is stored for them, or held."""
        responses, answers = _responses(), self.of_kind("answer")
        kept = HeldAnswers.objects.filter(outcome__in=["", "set aside"])
        held = {mark_of(value) for each in kept for value in each.answers.values()}
        for place, each in enumerate(answers):
            item, response = each.tap["item"], responses[each.person]
            is_replaced = any(
                later.tap["item"] == item
                and not later.tap.get("is_skip")
                and (later.person == each.person or later.sitting == each.sitting)
                for later in answers[place + 1 :]
            )
            is_hidden = item not in {shown.code for shown in response.shown}
            if each.mark is None or is_replaced or is_hidden or each.is_beyond_saving:
                continue
            places = {mark_of(response.answers.get(item)), *held, *self.overruled}
            assert each.mark in places, (each.person, item, each.mark, "lost")

    def check_no_submit_is_lost(self):
        responses = _responses()
        damaged = {each.page for each in self.taps if each.is_beyond_saving}
        for each in self.of_kind("submit"):
            if each.is_on_own_form and each.page not in damaged:
                is_held = HeldAnswers.objects.filter(sitting=each.sitting, submitted=True).exists()
                assert responses[each.person].status == "submitted" or is_held, each.person


def _responses():
    found = Response.objects.select_related("visit__patient", "version")
    return {response.visit.patient.code: response for response in found}
