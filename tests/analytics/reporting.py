"""Doing a worker's job, in the test's own process."""

from analytics import freezing, jobs


def computed(study, kind="validation", instrument="mouth"):
    jobs.analyses_of(study)
    analyses = study.analyses.filter(kind=kind, instrument_code=instrument)
    jobs.compute(analyses.get().pk)
    analysis = analyses.select_related("study").get()
    assert not analysis.is_stale, analysis.failure
    return analysis


def frozen(study, *, by):
    analysis = computed(study)
    return freezing.freeze(analysis=analysis, name="For the paper", seen=analysis.revision, by=by)


def rows(count, timepoint="baseline", shift=0):
    """Rows to import, of patients in alternate arms, with answers that vary."""
    day = {"baseline": "2027-01-04", "retest": "2027-01-11", "end": "2027-02-22"}[timepoint]
    return "".join(
        f"N{n},{timepoint},{('Photon', 'Proton')[n % 2]},{day},"
        f"{(n + shift) % 4},{(n // 3 + shift * (n % 2)) % 4},,{n},,Said by N{n}\n"
        for n in range(count)
    )
