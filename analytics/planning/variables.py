"""Everything in a study that a plan may group patients by, or correlate scores with."""

from analytics.dataset import Variable
from analytics.psychometrics.levels import as_value
from questionnaires.definition import Instrument
from questionnaires.parts import Scale
from studies.models import Study

PHASE = "phase"
PHASES = {
    "before": "Before treatment",
    "during": "During treatment",
    "after": "After treatment",
}


def of_patients(study: Study) -> dict[str, Variable]:
    """Return the variables recorded once per patient. One with no levels is a number."""
    protocol = study.protocol
    found = {}
    if protocol.arms:
        found["arm"] = Variable("Arm", varies=False, levels={arm: arm for arm in protocol.arms})
    sites = {site.code: site.name for site in study.sites.all()}
    found["site"] = Variable("Site", varies=False, levels=sites)
    for each in protocol.characteristics:
        levels = {choice: choice for choice in each.choices}
        found[each.code] = Variable(each.label, varies=False, levels=levels)
    return found


def of_scales(study: Study) -> dict[str, Variable]:
    return {
        f"{code}.{scale.code}": Variable.of_scale(version.instrument, scale)
        for code, version in study.version_of.items()
        for scale in version.instrument.scales
    }


def variables_of(study: Study) -> dict[str, Variable]:
    """Return all of a study's variables. A characteristic called `phase` hides the derived one."""
    phase = Variable("Phase of treatment", varies=True, levels=PHASES)
    return (
        ({PHASE: phase} if study.protocol.treatment else {}) | of_patients(study) | of_scales(study)
    )


def scales_called(study: Study, name: str) -> list[tuple[Instrument, Scale]]:
    """List the scales that a name may mean. A bare code may be in several questionnaires."""
    instruments = [version.instrument for version in study.version_of.values()]
    every = [(instrument, scale) for instrument in instruments for scale in instrument.scales]
    exact = [(i, scale) for i, scale in every if f"{i.code}.{scale.code}" == name]
    return exact or [(i, scale) for i, scale in every if scale.code == name]


def full_name(study: Study, name: str) -> str:
    """Return a scale's name as `instrument.scale`, or as given if it is unknown or ambiguous."""
    found = scales_called(study, name)
    return f"{found[0][0].code}.{found[0][1].code}" if len(found) == 1 else name


def is_numeric(variable: Variable) -> bool:
    """Whether it is a number, or a choice whose levels are all numbers."""
    return not any(isinstance(as_value(level), str) for level in variable.levels)
