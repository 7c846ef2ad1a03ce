"""A trial with two questionnaires, and posting its plan's page as a browser would."""

from html.parser import HTMLParser

from analytics.planning import changing
from studies.creation import create_study
from studies.protocol import Protocol
from tests import cast

PLAN = "/studies/oral/plan/"
PRIMARY = {"code": "primary", "scale": "mouth.total", "measure": "mean", "at": ["end"]}
PROTOCOL = """
code: oral
title: The mouth in radiotherapy
languages: [en, pt]
sites:
  - {code: lisbon, name: Lisbon, time_zone: Europe/Lisbon}
  - {code: la, name: Los Angeles, time_zone: America/Los_Angeles}
arms: [Photon, Proton]
cohorts: [{code: again, who: chosen}]
characteristics:
  - {code: age}
  - {code: zubrod, choices: ["0", "1", "2"]}
  - {code: grade, choices: ["1", "2", Unknown]}
  - {code: stage, choices: [I, II]}
timepoints:
  - {code: baseline, phase: baseline, anchor: enrolled, at: 0 days, window: [0, 2],
     instruments: [mouth, throat]}
  - {code: retest, phase: baseline, anchor: answered baseline, at: 7 days, window: [0, 1],
     instruments: [mouth], cohorts: [again]}
  - {code: middle, phase: treatment, anchor: enrolled, at: 3 weeks, window: [0, 5],
     instruments: [mouth]}
  - {code: end, phase: follow-up, anchor: enrolled, at: 7 weeks, window: [0, 5],
     instruments: [mouth, throat]}
  - {code: late, phase: follow-up, anchor: enrolled, at: 1 year, window: [0, 5],
     instruments: [mouth], arms: [Proton]}
"""
THROAT = cast.INSTRUMENT.replace("code: mouth", "code: throat").replace("en: Mouth", "en: Throat")
THROAT = THROAT.replace("code: nights", "code: sleep")


def open_trial(**analysis):
    protocol = Protocol.from_yaml(PROTOCOL, name="oral.yaml")
    return create_study(
        protocol=protocol.model_copy(update={"analysis": analysis}),
        instruments=[cast.instrument(), cast.instrument(THROAT)],
        by=cast.BY,
    )


def replan(study, **plan):
    study.refresh_from_db()
    changing.set_plan(study=study, plan=plan, seen=changing.edition(study), by=cast.BY)
    study.refresh_from_db()


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.posted, self.select, self.is_template = {}, None, False

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        self.is_template |= tag == "template"
        if self.is_template:
            return
        if tag == "select":
            self.select = given["name"]
        elif tag == "option" and ("selected" in given or self.select not in self.posted):
            self.posted[self.select] = [given["value"]]
        elif tag == "input" and (given["type"] != "checkbox" or "checked" in given):
            default = "on" if given["type"] == "checkbox" else ""
            self.posted.setdefault(given["name"], []).append(given.get("value", default))

    def handle_endtag(self, tag):
        self.is_template &= tag != "template"


def untouched(reply):
    """What a browser with no script would post from this page."""
    controls = _Controls()
    controls.feed(reply.text[reply.text.index('class="plan"') :])
    return controls.posted


def as_shown(reply):
    """The values on this page of the fields that release 0.1.0 had."""
    sheet = reply.context["sheet"]
    forms = [sheet.settings, sheet.cutoffs]
    forms += [form for rows in sheet.rows.values() for form in (rows.management_form, *rows)]
    values = {field.html_name: field.value() for form in forms for field in form}
    return {
        name: value for name, value in values.items() if value is not None and value is not False
    }


def card(number, **values):
    return {f"endpoints-{number}-{name}": value for name, value in values.items()}
