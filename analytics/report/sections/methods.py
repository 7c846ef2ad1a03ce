"""The methods, written from the instrument, the plan and what was computed."""

import platform
from collections import Counter
from collections.abc import Iterable, Iterator
from importlib.metadata import version

from analytics.psychometrics.item_direction import WHOLE
from analytics.psychometrics.verdicts import FEWEST_PATIENTS, FIRM_PATIENTS
from analytics.report.document import Paragraph, Section
from analytics.report.findings import Findings
from analytics.report.front_matter import About
from analytics.report.sections import structure_methods, validity_methods
from candor_base.text.prose import counted, listed
from spreadsheets import frames

LIBRARIES = {"pingouin": "pingouin", "scipy": "SciPy", "numpy": "NumPy", "pandas": "pandas"}
SCORES = {
    "mean": "a mean",
    "sum": "a sum",
    "percent": "a percentage of the possible range",
    "difference": "a difference",
}


def section(findings: Findings, about: About) -> Section:
    parts = opening(findings, about)
    if findings.timepoints:
        parts |= {
            "Scoring": scoring(findings),
            "Items and scores": _description(findings),
            "Internal consistency": _consistency(findings),
            **structure_methods.parts(findings),
            **validity_methods.parts(findings),
            "Verdicts": _verdicts(findings),
        }
    parts["Software"] = software(LIBRARIES)
    texts = {lead: " ".join(sentences) for lead, sentences in parts.items()}
    paragraphs = [Paragraph(text, lead) for lead, text in texts.items() if text]
    return Section("Methods", paragraphs, new_page=bool(findings.timepoints))


def opening(findings: Findings, about: About) -> dict[str, Iterable[str]]:
    """Return the sentences that start the methods of any report, by heading."""
    return {
        "Questionnaire": _instrument(findings),
        "Assumed in its definition": map(_sentence, findings.instrument.assumed),
        "Data": _data(findings, about),
    }


def _sentence(text: str) -> str:
    text = text.strip()
    return text if text.endswith((".", "?", "!", "。")) else f"{text}."


def _instrument(findings: Findings) -> Iterator[str]:
    instrument = findings.instrument
    yield (
        f"{instrument.name} has {counted(len(instrument.items), 'item')} and "
        f"{counted(len(instrument.scales), 'scale')}. It was scored by version "
        f"{instrument.version} of the definition “{instrument.code}”."
    )
    if instrument.citation:
        yield _sentence(f"Source: {instrument.citation}")


def _data(findings: Findings, about: About) -> Iterator[str]:
    total = findings.dataset.responses
    source = "a DataFrame" if about.source == frames.NAME else about.source
    yield (
        f"The data are {counted(total, 'response')} at "
        f"{counted(len(findings.timepoints), 'timepoint')}, from {source}."
    )
    if findings.plan.missing:
        codes = listed(map(str, findings.plan.missing))
        yield f"The plan takes {codes} for no answer, in any item that has no such answer."
    yield "No item’s answer was imputed, and a blank form counts as missing on every item."


def scoring(findings: Findings) -> Iterator[str]:
    instrument, scales = findings.instrument, findings.instrument.scales
    if not scales:
        return
    rules = Counter(SCORES[scale.score] for scale in scales)
    by_rule = listed(f"{rule} ({counted(count, 'scale')})" for rule, count in rules.items())
    after = ", after the reversals that the definition declares" * any(s.reverse for s in scales)
    yield f"Scores were computed as {by_rule if len(rules) > 1 else listed(rules)}{after}."
    own = [
        f"{scale.label} {scale.min_answered} of {len(instrument.items_beneath(scale))}"
        for scale in scales
        if scale.min_answered
    ]
    if len(own) == len(scales):
        yield f"The items that must be answered are: {listed(own)}."
    else:
        but = f", except for {listed(own)}" if own else ""
        yield f"At least half of a scale’s items must be answered{but}."
    yield "A score with gaps is prorated from the items that were answered."
    if any(scale.scales for scale in scales):
        yield "A scale made of other scales needs a score on each."


def _description(findings: Findings) -> Iterator[str]:
    instrument = findings.instrument
    yield "Items are described as they were answered, before any reversal."
    if any(not o.scored for code in instrument.item for o in instrument.kind(code).options):
        yield "An unscored option is counted and is not missing, but enters no other statistic."
    if any(item.condition for item in instrument.items):
        yield "An item that an earlier answer hid is not missing."
    yield "Floor and ceiling are the percentages at the lowest and highest values possible."
    if instrument.scales:
        yield "Standard deviations use n − 1, and the 95% interval of a mean uses Student’s t."


def _consistency(findings: Findings) -> Iterator[str]:
    if not findings.keys:
        return
    yield (
        "For each scale of two or more items, on the patients who answered all of them, we "
        "computed Cronbach’s alpha with Feldt’s 95% interval, standardised alpha, the mean "
        "correlation between items, the odd–even split-half correlation with the Spearman–Brown "
        "correction, and each item’s correlation with the sum of the others."
    )
    if any(len(key) > 2 for key in findings.keys.values()):
        yield (
            "For three or more items we added alpha without each item, and McDonald’s omega from "
            "one factor fitted by maximum likelihood, unless the solution was improper."
        )
    if WHOLE in findings.keys:
        yield "For the whole questionnaire, each item was turned so that higher is better."


def _verdicts(findings: Findings) -> Iterator[str]:
    if findings.instrument.scales:
        yield (
            f"Verdicts on one timepoint are given {findings.when(findings.baseline)}. The criteria "
            "are under the summary table. "
            f"None is given on fewer than {FEWEST_PATIENTS} patients, and one on "
            f"fewer than {FIRM_PATIENTS} is provisional. By the COSMIN criteria (2018), "
            "internal consistency is indeterminate without evidence of structure."
        )


def software(used: dict[str, str]) -> Iterator[str]:
    libraries = listed(f"{name} {version(package)}" for package, name in used.items())
    python = platform.python_version()
    yield f"Candor {version('candor-epro')} on Python {python}, with {libraries}."
