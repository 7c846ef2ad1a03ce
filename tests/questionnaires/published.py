"""The published scoring of each built-in scale of items, written out apart from the definitions."""

from typing import NamedTuple


class Rule(NamedTuple):
    instrument: str
    scale: str
    worst_answers: dict[str, float]
    best_answers: dict[str, float]
    worst: float
    best: float
    needs: int


def run(prefix, first, last):
    return [f"{prefix}{n}" for n in range(first, last + 1)]


def q(*numbers):
    return [f"q{n}" for n in numbers]


def rules(instrument, answers, scores, scales, *, opposite=(), needs=None):
    """`answers` and `scores` are (worst, best). The `opposite` items run the other way."""
    for scale, items in scales.items():
        worst = {item: answers[item in opposite] for item in items}
        best = {item: answers[item not in opposite] for item in items}
        yield Rule(instrument, scale, worst, best, *scores, needs or (len(items) + 1) // 2)


def _fact(code):
    yield from rules(code, (4, 0), (0, 28), {"pwb": run("gp", 1, 7)})
    yield from rules(code, (0, 4), (0, 28), {"swb": run("gs", 1, 7), "fwb": run("gf", 1, 7)})
    yield from rules(code, (4, 0), (0, 24), {"ewb": run("ge", 1, 6)}, opposite=["ge2"], needs=4)


UW = {
    "total11": q(1, 2, 3, 5, 6, 9, 10, 11, 12, 14, 15),
    "mucus": q(14, 15),
    "eating": q(9, 10, 11, 12),
    "pain": q(1, 2, 3),
    "activities": q(5, 6),
}
CV = {
    "physical": run("pf", 1, 13),
    "psychosocial": run("ps", 1, 27),
    "symptoms": run("sx", 1, 23),
    "perceived_health": ["health"],
    "perceived_hrqol": ["hrqol"],
}
NPC = {"ph": run("ph", 1, 8), "ps": run("ps", 1, 5), "so": run("so", 1, 5), "se": run("se", 1, 8)}
GRIX = {
    "dry_day": run("q", 1, 6),
    "dry_night": q(7, 8, 9),
    "sticky_day": q(10, 11, 12),
    "sticky_night": q(13, 14),
}
OMQOL = {
    "symptoms": run("q", 1, 9),
    "diet": run("q", 10, 19),
    "social": run("q", 20, 26),
    "swallowing": run("q", 27, 31),
}
C30_FUNCTIONS = {
    "pf": run("q", 1, 5),
    "rf": q(6, 7),
    "ef": run("q", 21, 24),
    "cf": q(20, 25),
    "sf": q(26, 27),
}
C30_SYMPTOMS = {
    "fa": q(10, 12, 18),
    "nv": q(14, 15),
    "pa": q(9, 19),
    "dy": q(8),
    "sl": q(11),
    "ap": q(13),
    "co": q(16),
    "di": q(17),
    "fi": q(28),
}
HN35 = {
    "pain": run("q", 31, 34),
    "swallowing": run("q", 35, 38),
    "senses": q(43, 44),
    "speech": q(46, 53, 54),
    "social_eating": run("q", 49, 52),
    "social_contact": q(48, 55, 56, 57, 58),
    "sexuality": q(59, 60),
    "teeth": q(39),
    "mouth_opening": q(40),
    "dry_mouth": q(41),
    "sticky_saliva": q(42),
    "coughing": q(45),
    "felt_ill": q(47),
}
HN35_NO_YES = {
    "painkillers": q(61),
    "supplements": q(62),
    "feeding_tube": q(63),
    "weight_loss": q(64),
    "weight_gain": q(65),
}
HNCS = {"hncs": run("hn", 1, 7) + run("hn", 10, 12)}
XEQOLS = {
    "total": run("q", 1, 15),
    "physical": q(1, 6, 10, 12),
    "pain": q(2, 3, 7, 9),
    "psychological": q(8, 13, 14, 15),
    "social": q(4, 5, 11),
}
LINES = ["mouth_pain", "throat_pain", "eating", "swallowing", "speaking", "dryness"]
FLOWS = {"resting_flow": ["resting"], "stimulated_flow": ["stimulated"]}

RULES = [
    *rules("uw-qol-rtog", (50, 10), (50, 10), {"total15": run("q", 1, 15), **UW}),
    *rules("uw-qol-rtog-11", (50, 10), (50, 10), UW),
    *rules("cv-ior-cyc-01", (1, 5), (1, 5), CV),
    *rules("qol-npc", (1, 5), (0, 100), NPC),
    *rules("grix", (4, 1), (56, 14), {"total": run("q", 1, 14)}, needs=12),
    *rules("grix", (4, 1), (100, 0), GRIX),
    *rules("omqol", (4, 1), (0, 100), OMQOL),
    *rules("qlq-c30", (1, 7), (0, 100), {"ql": q(29, 30)}),
    *rules("qlq-c30", (4, 1), (0, 100), C30_FUNCTIONS),
    *rules("qlq-c30", (4, 1), (100, 0), C30_SYMPTOMS),
    *rules("qlq-hn35", (4, 1), (100, 0), HN35),
    *rules("qlq-hn35", (2, 1), (100, 0), HN35_NO_YES),
    *_fact("fact-g"),
    *_fact("fact-hn"),
    *rules("fact-hn", (0, 4), (0, 40), HNCS, opposite=["hn2", "hn3", "hn6", "hn12"], needs=6),
    *rules("xeqols", (4, 0), (4, 0), XEQOLS),
    *rules("om-symptoms", (100, 0), (100, 0), {line: [line] for line in LINES}),
    *rules("dry-mouth", (4, 1), (4, 1), {"dryness": ["frequency"]}),
    *rules("who-mucositis", (4, 0), (4, 0), {"who_grade": ["grade"]}),
    *rules("salivary-flow", (0, 15), (0, 15), FLOWS),
    *rules("body-weight", (20, 350), (20, 350), {"weight_kg": ["weight"]}),
]
