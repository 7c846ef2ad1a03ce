"""Random responses to the pain diary, and random conditions on them."""

from hypothesis import settings
from hypothesis import strategies as st

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)

CODES = {
    "pain": [0, 1],
    "worst": [0, 2.5, 5, 10],
    "drug": ["none", "mild", "strong", "other"],
    "q1": [1, 2, 3, 9],
    "q2": [1, 2, 3, 9],
    "q3": [1, 2, 3, 9],
    "sleep": [0, 7.5, 24],
}

responses = st.lists(
    st.fixed_dictionaries({item: st.sampled_from([*codes, None]) for item, codes in CODES.items()}),
    min_size=1,
    max_size=6,
)


@st.composite
def _comparisons(draw):
    item = draw(st.sampled_from(list(CODES)))
    first, second = (draw(st.sampled_from(CODES[item])) for _ in range(2))
    tests = ["answered", f"= {first}", f"!= {first}", f"in [{first}, {second}]"]
    if item != "drug":
        tests += [f"{sign} {first}" for sign in ("<", "<=", ">", ">=")]
    return f"{item} {draw(st.sampled_from(tests))}"


conditions = st.recursive(
    _comparisons(),
    lambda part: st.builds("({} {} {})".format, part, st.sampled_from(["and", "or"]), part),
    max_leaves=5,
)
