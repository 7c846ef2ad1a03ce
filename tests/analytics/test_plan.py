import pytest

from analytics.plan import Plan
from candor_base.refusal import Refusal


def test_a_plan_survives_being_stored():
    source = "timepoints: [010, no]\nchange: [[010, no]]\nmissing: 9\nwhere: who >= 1\nfactors: 2"
    plan = Plan.from_yaml(source, name="plan")
    assert (plan.change, plan.missing, plan.factors) == ((("010", "no"),), (9,), 2)
    assert Plan.from_data(plan.to_data(), name="plan") == plan


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("retest: [first, second]", "pairs of timepoints"),
        ("change: [[a, a]]", "a is paired with itself"),
        ("timepoints: [week-1]\nstructure_at: week1", "line 2.*did you mean week-1"),
        ("where: who >", "expected a value"),
        ("group: [arm]", "not a key"),
    ],
)
def test_a_faulty_plan_is_refused(source, words):
    with pytest.raises(Refusal, match=words):
        Plan.from_yaml(source, name="plan")
