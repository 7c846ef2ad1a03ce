import pytest

from candor_base.refusal import Refusal
from tests.candor.commands import candor
from tests.cast import audited


def test_the_report_is_computed_now_and_audited(study, page):
    assert "no response to mouth yet" in candor("report", "oral", "mouth").stderr
    page.finish(dry=1, sore=2)
    table = candor("report", "oral", "mouth").stdout
    assert table.startswith("analysis,")
    assert "scores,baseline,total,,,mean,1.5," in table.splitlines()
    assert audited("report made").filter(study_id=study.pk).count() == 2


@pytest.mark.parametrize(("name", "start"), [("r.pdf", b"%PDF"), ("r.csv", b"\xef\xbb\xbf")])
def test_the_outputs_name_gives_the_format(response, tmp_path, name, start):
    assert candor("report", "oral", "mouth", "--output", tmp_path / name).stdout == ""
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_format_that_contradicts_the_name_is_refused(study, tmp_path):
    with pytest.raises(Refusal, match="does not fit the name"):
        candor("report", "oral", "mouth", "--format", "pdf", "--output", tmp_path / "r.csv")
