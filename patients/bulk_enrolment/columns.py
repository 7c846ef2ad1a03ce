"""The columns of a study's enrolment sheet."""

from collections.abc import Sequence
from dataclasses import dataclass

from candor_base.text.languages import english_name
from candor_base.text.prose import listed
from spreadsheets.table import folded
from studies import descriptions
from studies.models import Site
from studies.protocol import ENROLLED, Protocol

OWN = (
    *("patient", "name", "born", "email", "site", "language"),
    *("arm", "cohorts", "cohort", "consent_on", "consent_version", ENROLLED),
)


@dataclass(frozen=True)
class Column:
    title: str
    holds: str
    is_needed: bool = False
    also_called: tuple[str, ...] = ()


def event_titles(protocol: Protocol) -> dict[str, str]:
    """Return each event's column title, with a prefix if another column has that name."""
    return {e: f"event_{e}" if folded(e) in OWN else e for e in protocol.dated_events}


def characteristic_titles(protocol: Protocol) -> dict[str, str]:
    taken = {*OWN, *map(folded, protocol.events)}
    codes = [each.code for each in protocol.characteristics]
    return {code: f"about_{code}" if folded(code) in taken else code for code in codes}


def columns(protocol: Protocol, sites: Sequence[Site]) -> list[Column]:
    places = listed([f"{site.code} ({site.name})" for site in sites], "or")
    languages = listed([f"{tag} ({english_name(tag)})" for tag in protocol.languages], "or")
    chosen = ", ".join(cohort.code for cohort in protocol.cohorts if cohort.who == "chosen")
    about = characteristic_titles(protocol)
    found = [
        Column("patient", "The participant ID", True),
        Column("name", "Seen only by site staff"),
        Column("born", "The date of birth", also_called=("date of birth", "DOB")),
        Column("email", "For invitations and reminders", also_called=("e-mail", "e-mail address")),
        Column("site", places, len(sites) > 1),
        Column("language", languages, len(protocol.languages) > 1),
        Column("arm", listed(protocol.arms, "or"), True),
        Column("cohorts", f"Any of {chosen}, with ; between them" if chosen else ""),
        Column("consent_on", "The date of consent", True, ("consent date", "consent given on")),
        Column("consent_version", "The version of the consent form"),
        Column(ENROLLED, "The date of enrolment. If empty, today.", also_called=("enrolled on",)),
        *(
            Column(title, f"The date of {descriptions.event(event)}, planned or past")
            for event, title in event_titles(protocol).items()
        ),
        *(
            Column(about[c.code], descriptions.values(c), also_called=(c.title,) if c.title else ())
            for c in protocol.characteristics
        ),
    ]
    return [column for column in found if column.holds]
