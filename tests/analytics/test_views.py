import csv
import io
import zipfile

import pandas as pd
import pytest
from django.urls import reverse
from django.utils.html import strip_tags
from scipy import stats

from analytics import jobs
from analytics.models import FrozenReport
from analytics.report.formats import FORMATS
from analytics.study_report import report_on
from candor_base.jobs.leases import LEASE
from studies.models import Study
from tests.analytics.reporting import computed, frozen, rows
from tests.candor.commands import candor
from tests.cast import PROTOCOL, appoint, audited, browser_of, enrol, open_study
from tests.exchange.files import bring_in

STUDY = "/studies/oral/"
REPORT = STUDY + "reports/mouth/validation/"


@pytest.mark.slow
def test_results_show_their_age_and_download_as_computed(study, response, signed_in, clock):
    browser = signed_in("investigator")
    assert "Waiting to update" in browser.get(STUDY).text
    assert "is being prepared" in browser.get(REPORT).text
    assert browser.get(REPORT + "report.csv").status_code == 404
    computed(study, "dashboard")
    computed(study)
    clock.shift(120)
    shown = browser.get(STUDY).text
    assert all(words in shown for words in ("Up to date", "2\xa0minutes ago", "n = 1"))
    assert browser.get(REPORT + "report.csv").content == report_on(study, "mouth").file("csv")
    assert browser.get(REPORT + "report.pdf").content.startswith(b"%PDF")
    assert browser.get(REPORT + "report.page").status_code == 404
    assert audited("report downloaded").count() == 2
    assert "n = 1" not in signed_in("coordinator").get(STUDY).text
    enrol(study, "P2")
    assert all(words in browser.get(STUDY).text for words in ("Waiting to update", "n = 1"))


@pytest.mark.slow
def test_a_failure_leaves_the_last_results_and_is_tried_again_only_when_asked(
    study, response, signed_in, clock
):
    browser, pk = signed_in("investigator"), computed(study).pk
    Study.objects.update(plan={"retset": []})
    study.mark_changed()
    jobs.compute(pk)
    shown = browser.get(REPORT).text
    assert all(words in shown for words in ("Update failed", "retset", "Try again", "Methods"))
    Study.objects.update(plan={})
    clock.shift(LEASE)
    assert pk not in jobs.due()
    browser.post(REPORT + "retry/")
    assert pk in jobs.due()
    jobs.compute(pk)
    assert "Up to date" in browser.get(REPORT).text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "groups"),
    [
        ({}, {"Photon": "arm == 'Photon'", "Proton": "arm == 'Proton'"}),
        ({"arm": "*"}, {"All patients": "arm != ''"}),
        ({"arm": "Proton", "site": "la"}, {"Proton": "arm == 'Proton' and site == 'la'"}),
    ],
)
def test_the_dashboard_gives_the_means_of_the_site_and_arm_chosen(study, signed_in, query, groups):
    bring_in(study, rows(9), site="la")
    bring_in(study, rows(20))
    computed(study, "dashboard")
    dataset = report_on(study, "mouth").dataset
    scores = pd.concat([dataset.scores, dataset.variables], axis=1)
    (board,) = signed_in("investigator").get(STUDY, query).context["boards"]
    found = board["charts"][0].trend.groups
    assert found.keys() == groups.keys()
    for name, (mean,) in found.items():
        own = scores.query(groups[name])["total"]
        interval = stats.ttest_1samp(own, 0).confidence_interval()
        assert (mean.n, mean.mean, mean.sd) == pytest.approx((len(own), own.mean(), own.std()))
        assert mean.interval == pytest.approx(tuple(interval))


@pytest.mark.slow
def test_a_frozen_report_downloads_the_same_after_the_data_change(study, staff, signed_in):
    bring_in(study, rows(8))
    browser, seen = signed_in("investigator"), computed(study).revision
    before = {format: browser.get(f"{REPORT}report.{format}").content for format in FORMATS}
    address = browser.post(REPORT + "freeze/", {"name": "Paper", "seen": seen}).url
    bring_in(study, rows(12))
    computed(study)
    assert browser.get(REPORT + "report.csv").content != before["csv"]
    assert {
        format: browser.get(f"{address}report.{format}").content for format in FORMATS
    } == before
    refused = browser.post(REPORT + "freeze/", {"name": "Second paper", "seen": seen}).text
    assert all(words in refused for words in ("has been updated", "Second paper"))
    assert FrozenReport.objects.count() == audited("report frozen").count() == 1


def figures(table):
    return {tuple(row[:6]): row[6] for row in csv.reader(io.StringIO(table.lstrip("\ufeff")))}


@pytest.mark.slow
def test_the_frozen_data_give_the_frozen_figures_again(study, staff, signed_in, tmp_path):
    bring_in(study, rows(40) + rows(30, "retest") + rows(36, "end", shift=1))
    kept = frozen(study, by=staff["investigator"])
    files = {each.format: bytes(each.content) for each in kept.renderings.all()}
    zipfile.ZipFile(io.BytesIO(files["zip"])).extractall(tmp_path)
    assert "Said by" not in (tmp_path / "answers.csv").read_text()
    names = (tmp_path / name for name in ("instrument.yaml", "answers.csv", "plan.yaml"))
    again = candor("analyse", next(names), next(names), "--plan", next(names))
    assert again.exit_code == 0, again.stderr
    first, second = figures(files["csv"].decode()), figures(again.stdout)
    assert {"retest", "change", "groups", "completion"} <= {key[0] for key in first}
    shared = [key for key in first if key[3] != "note"]  # free text is left out
    assert [second.get(key) for key in shared] == [first[key] for key in shared]
    address = reverse("download-frozen", args=["oral", kept.pk, "zip"])
    assert signed_in("monitor").get(address).status_code == 403


def test_the_dashboard_leaves_out_a_cohorts_retest(db, clock):
    cohort = "cohorts: [{code: all, who: everyone}]\n"
    study = open_study(
        PROTOCOL.replace("window: [0, 1],", "window: [0, 1], cohorts: [all],") + cohort
    )
    bring_in(study, rows(4) + rows(3, "retest"))
    computed(study, "dashboard")
    reply = browser_of(appoint(study)["investigator"]).get(STUDY)
    assert reply.context["boards"][0]["titles"] == ["Baseline"]
    assert "4 responses · 4 patients · All sites, without retests." in strip_tags(reply.text)
