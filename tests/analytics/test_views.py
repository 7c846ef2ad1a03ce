from django.urls import reverse

from analytics import jobs
from analytics.study import report_on
from studies.models import Study
from tests.cast import audited, enrol

STUDY = "/studies/oral/"


def download(browser, format):
    return browser.get(reverse("download-report", args=["oral", "mouth", format]))


def test_results_show_their_age_and_download_as_computed(study, response, signed_in, clock):
    browser = signed_in("investigator")
    assert "Waiting to update" in browser.get(STUDY).text
    assert download(browser, "csv").status_code == 404
    jobs.compute(study.analyses.get().pk)
    clock.shift(120)
    shown = browser.get(STUDY).text
    assert all(words in shown for words in ("Up to date", "2\xa0minutes ago", "n = 1"))
    assert download(browser, "csv").content == report_on(study, "mouth").file("csv")
    assert download(browser, "pdf").content.startswith(b"%PDF")
    assert download(browser, "page").status_code == 404
    assert audited("report downloaded").count() == 2
    assert "n = 1" not in signed_in("coordinator").get(STUDY).text
    enrol(study, "P2")
    assert "Waiting to update" in browser.get(STUDY).text


def test_a_failure_is_shown_and_tried_again_only_when_asked(study, signed_in, clock):
    browser, pk = signed_in("investigator"), jobs.analyses_of(study)[0].pk
    Study.objects.update(plan={"retset": []})
    jobs.compute(pk)
    shown = browser.get(STUDY).text
    assert all(words in shown for words in ("Update failed", "retset", "Try again"))
    Study.objects.update(plan={})
    clock.shift(jobs.LEASE)
    assert jobs.mark_due() == []
    browser.post(reverse("retry-analysis", args=["oral", "mouth"]))
    assert jobs.mark_due() == [pk]
    jobs.compute(pk)
    assert "Up to date" in browser.get(STUDY).text
