"""The editor's tabs, and the lists of rows on them."""

from candor_base.editor.editor import Listing, Tab
from studies.editor.alert import AlertForm
from studies.editor.rows import ArmForm, CharacteristicForm, CohortForm, EventForm, SiteForm
from studies.editor.settings import RemindersForm, RequiredForm, StudyForm
from studies.editor.timepoint import TimepointForm
from studies.protocol import ENROLLED

LISTINGS = {
    "sites": Listing(
        "Sites", "site", SiteForm, "Where patients are enrolled and tablets are kept."
    ),
    "arms": Listing("Arms", "arm", ArmForm, "A patient is in one, chosen at enrolment.", ""),
    "cohorts": Listing(
        "Cohorts",
        "cohort",
        CohortForm,
        "Groups that may have timepoints of their own. A patient may be in several.",
        {"who": "chosen"},
    ),
    "characteristics": Listing(
        "Characteristics",
        "characteristic",
        CharacteristicForm,
        "Recorded once for each patient, such as age or stage.",
    ),
    "events": Listing(
        "Events",
        "event",
        EventForm,
        "Dates that staff give for each patient, and may move. Enrolment is always one.",
        "",
    ),
    "timepoints": Listing(
        "Timepoints",
        "timepoint",
        TimepointForm,
        "Who is asked what, and when.",
        {"phase": "baseline", "anchor": ENROLLED, "at": "0 days", "window": [0, 7]},
        own_keys=("code", "title"),
    ),
    "alerts": Listing(
        "Alerts",
        "alert",
        AlertForm,
        "Clinicians are told of a score past a limit, a worsening, or one severe answer.",
    ),
}
TABS = {
    "study": Tab("Study", ("code", "title", "description", "languages"), StudyForm),
    "sites": Tab("Sites", ("sites",)),
    "groups": Tab("Patients", ("arms", "cohorts", "characteristics")),
    "schedule": Tab("Schedule", ("events", "timepoints")),
    "required": Tab(
        "Required items",
        ("required",),
        RequiredForm,
        "Patients may skip any item that is not ticked here.",
    ),
    "alerts": Tab("Alerts", ("alerts",)),
    "reminders": Tab(
        "Reminders",
        ("reminders",),
        RemindersForm,
        "A patient with an e-mail address is invited as a window opens, and then reminded.",
    ),
    "calendar": Tab("Calendar", hint="The visits that one patient would have."),
    "file": Tab("File", hint="The same protocol as YAML, to keep, share or edit elsewhere."),
}
