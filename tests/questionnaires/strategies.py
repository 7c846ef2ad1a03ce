"""Random responses to the pain diary and conditions on them, and random instruments."""

from hypothesis import settings
from hypothesis import strategies as st

from questionnaires.definition import Instrument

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


# Names that some format forbids, or that an export has a use of its own for.
ITEM_CODES = ["q1", "Q-2", "q_2", "3rd", "疲劳", "date", "item_date", "by", "total", "x" * 40]
TEXTS = [
    "=1+1",
    "-99",
    "'-98",
    "NA",
    "007",
    ".a",
    'a "b",\nc',
    "Müller 疲劳",
    "<r>&</r>",
    "_x0041_",
]


@st.composite
def _kinds(draw):
    """An answer kind, and some answers that it takes."""
    kind = draw(st.sampled_from(["options", "options", "words", "slider", "number", "text"]))
    if kind == "text":
        return {"text": {}}, TEXTS
    if kind in ("slider", "number"):
        low = draw(st.sampled_from([0, -100, -1000]))
        answers = [low, 0, 0.1, 1.234, 99, *([-99, -16.7] if low else [])]
        return {kind: {"min": low, "max": 2000}}, answers
    pool = ["none", "NA", "-", ".b", 1] if kind == "words" else [0, 1, 2, 2.5, 9, -1, -97, -99]
    values = draw(st.lists(st.sampled_from(pool), min_size=2, max_size=5, unique=True))
    options = [
        {"value": value, "label": str(n), "weight": n, "scored": n < 2 or draw(st.booleans())}
        for n, value in enumerate(values)
    ]
    return {"options": options}, values


@st.composite
def answered_instruments(draw):
    """An instrument, and responses to it."""
    codes = draw(st.lists(st.sampled_from(ITEM_CODES), min_size=2, max_size=6, unique=True))
    kinds = {code: draw(_kinds()) for code in codes}
    kinds[codes[0]] = {"slider": {"min": 0, "max": 10}}, [0, 5, 10]
    items = [{"code": code, "response": code, "text": f"[{code}]?"} for code in codes]
    for at, item in enumerate(items[1:], 1):
        if draw(st.booleans()):
            gate = draw(st.sampled_from(codes[:at]))
            kind, answers = kinds[gate]
            test = "answered" if "text" in kind else f"!= '{draw(st.sampled_from(answers))}'"
            item["show_if"] = f"{gate} {test}"
    scale = {
        "code": draw(st.sampled_from(["total", "status"])),
        "items": [code for code in codes if "text" not in kinds[code][0]],
        "score": draw(st.sampled_from(["mean", "sum", "percent"])),
        "higher_is": "worse",
    }
    definition = {"code": "own", "version": 1, "title": "Own", "languages": ["en"]}
    definition |= {"responses": {code: kind for code, (kind, _) in kinds.items()}}
    answers = {code: st.sampled_from([*given, None]) for code, (_, given) in kinds.items()}
    responses = draw(st.lists(st.fixed_dictionaries(answers), min_size=4, max_size=8))
    return Instrument.model_validate(definition | {"items": items, "scales": [scale]}), responses
