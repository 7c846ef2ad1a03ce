"""The methods of the analyses of structure, for the steps that could be completed."""

from collections.abc import Iterator

from analytics.psychometrics.baseline import domains
from analytics.psychometrics.structure.efa_fit import PROMAX_POWER, RANDOM_SETS, SEED
from analytics.psychometrics.structure.verdicts import FEWEST_FOR_STRUCTURE, PATIENTS_AN_ITEM
from analytics.report.findings import Findings
from analytics.report.rasch_results import calibrations
from analytics.report.wording import coefficient
from candor_base.text.prose import counted, listed


def parts(findings: Findings) -> dict[str, Iterator[str]]:
    return {
        "Structure": _sample(findings),
        "Exploratory factor analysis": _efa(findings),
        "Confirmatory factor analysis": _cfa(findings),
        "Rasch analysis": _rasch(findings),
    }


def _sample(findings: Findings) -> Iterator[str]:
    plan = findings.plan
    if not (findings.at_baseline("efa") or findings.at_baseline("cfa")):
        return
    among = f", among the patients for whom {plan.where}" * bool(plan.where)
    yield f"Structure was studied {findings.when(findings.baseline)}{among}."
    if plan.structure_at not in (None, findings.baseline):
        yield f"The plan asks for {plan.structure_at}, where nobody has answered."
    yield (
        "Each model used the patients with a scored answer to all its items. A verdict on "
        f"structure needs {FEWEST_FOR_STRUCTURE} patients, {PATIENTS_AN_ITEM} for each item, and "
        "a proper, converged solution."
    )


def _efa(findings: Findings) -> Iterator[str]:
    if "factors" not in (found := findings.at_baseline("efa")):
        return
    rule = "the number of eigenvalues of the reduced correlation matrix that exceed their mean"
    if findings.plan.factors:
        yield f"The plan fixed the number of factors at {findings.plan.factors}."
        yield f"We also report {rule}."
    else:
        yield f"The number of factors was {rule}."
    yield (
        "Parallel analysis compared each reduced eigenvalue with its 95th percentile in "
        f"{RANDOM_SETS} sets of random normal data (seed {SEED})."
    )
    if "variance_pct" not in found:
        return
    rotated = f", and rotated by promax (power {PROMAX_POWER}) with Kaiser normalisation"
    yield (
        "Principal axes of the Pearson correlations were iterated to convergence from squared "
        f"multiple correlations{rotated * (found['factors'] > 1)}."
    )
    yield (
        "For item reduction, the item whose highest absolute loading was lowest was removed while "
        f"that loading was {coefficient(findings.plan.cutoffs.loading)} or less, and the same "
        "number of factors was extracted again."
    )


def _cfa(findings: Findings) -> Iterator[str]:
    if "chi2" not in (fit := findings.at_baseline("cfa")):
        return
    factors = domains(findings.instrument)
    names = listed(map(findings.scale_label, factors), most=12)
    model = f"one factor, {names}" if len(factors) == 1 else f"correlated factors for {names}"
    yield (
        f"The model had {model}, with uncorrelated errors. It was fitted by maximum likelihood to "
        "the items after any reversals, which treats the answers as continuous."
    )
    if sum(map(len, factors.values())) > fit["items"]:
        yield "An item that belongs to several domains loaded on each."


def _rasch(findings: Findings) -> Iterator[str]:
    if not (models := calibrations(findings)):
        return
    yield (
        f"The partial credit model was fitted to {'each of ' * (len(models) > 1)}"
        f"{counted(len(models), 'domain')} of three or more items by conditional maximum "
        "likelihood, and centred so that item locations average 0. Infit, outfit and separation "
        "reliability rest on maximum-likelihood measures of the patients without an extreme score."
    )
    if any(item.unused for model in models.values() for item in model):
        yield "A category that none of them used was left out of the model."
