"""Simulated answers to the QLQ-C30, as the manual's examples have them."""

import numpy as np
import pandas as pd


def trial_frame(patients=24):
    random = np.random.default_rng(1)
    rows = [
        {"patient": f"P{patient}", "visit": visit, "arm": "AB"[patient % 2]}
        | {f"q{n}": random.integers(1, 8 if n > 28 else 5) for n in range(1, 31)}
        for patient in range(patients)
        for visit in ("baseline", "week-6")
    ]
    frame = pd.DataFrame(rows)
    frame.loc[3, "q2"] = 99
    return frame
