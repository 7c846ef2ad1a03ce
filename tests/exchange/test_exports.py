import io
from datetime import date, timedelta
from pathlib import Path
from zipfile import ZipFile

import pyreadstat
import pytest
from python_calamine import CalamineWorkbook

from candor_base.refusal import Refusal
from patients import responses
from patients.events import move_event
from patients.models import Patient, Response
from questionnaires.answerfile import read_answers
from questionnaires.definition import Instrument
from spreadsheets.reader import read_table
from studies.protocol import Protocol
from tests.candor.commands import candor
from tests.cast import ANSWERS, BORN, BY, NAME, PROTOCOL, enrol, instrument, open_study
from tests.exchange.exporting import SECOND, TABLES, answer, exported, rows, study_of
from tests.exchange.files import ROWS, bring_in, import_file
from tests.questionnaires.samples import diary, diary_source

GAPS = {"pain": 0, "worst": 7, "q1": 9, "q2": None, "q3": 1, "sleep": 7.5}


def labelled(data, format):
    read = pyreadstat.read_sav if format == "sav" else pyreadstat.read_dta
    return read(io.BytesIO(data), output_format="dict", user_missing=True)


def archive(study, **options):
    with ZipFile(io.BytesIO(exported(study, "", layout="study", **options))) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


def test_a_row_says_who_answered_what_when_and_how(study, page):
    page.finish(dry=1, sore=None, pain=0, weight=70.5, note="Ask for Zuleica")
    (row,) = rows(exported(study))
    assert row.pop("seconds") != ""
    assert row == {
        "day": "", "died": "0", "death_date": "", "death_day": "",
        "patient": "P1", "timepoint": "baseline", "arm": "Photon", "site": "lisbon",
        "instrument": "mouth", "version": "1", "scored_with": "1", "date": "2027-03-10",
        "due": "2027-03-10", "received": "2027-03-10", "mode": "tablet", "language": "en",
        "wording": "published", "status": "submitted", "helped": "0",
        "dry": "1", "sore": "-99", "night": "-98", "pain": "0", "weight": "70.5",
        "total": "1", "total_answered": "1", "total_prorated": "1",
        "nights": "", "nights_answered": "0", "nights_prorated": "",
    }  # fmt: skip


def test_drafts_and_voided_responses_are_left_out_and_an_unreached_item_is_empty(study, page):
    page.answer(dry=2)
    responses.void(response=answer(study, enrol(study, "P2"), ANSWERS), reason="Wrong", by=BY)
    assert rows(exported(study)) == []
    responses.keep_unfinished(response=page.response)
    (row,) = rows(exported(study))
    assert (row["status"], row["dry"], row["sore"]) == ("partial", "2", "")


def test_a_correction_is_scored_in_the_export_before_a_worker_gets_to_it(study, response):
    responses.correct(response=response, changes={"dry": 3}, reason="Misheard", by=BY)
    assert Response.objects.get().scores is None
    assert rows(exported(study))[0]["total"] == "2.5"


@pytest.mark.slow
@pytest.mark.parametrize("format", TABLES)
def test_a_study_with_no_response_exports_its_columns(study, format):
    table = read_table(exported(study, format=format), name="export")
    assert {"patient", "dry", "total"} <= set(table.categorical.columns)


def test_spss_and_stata_label_and_declare_each_reason_for_no_answer(db):
    study = study_of(diary())
    answer(study, "P1", GAPS)
    values, about = labelled(exported(study, "pain-diary", format="sav"), "sav")
    assert [values[code][0] for code in ("q2", "worst", "q1", "drug")] == [-99, -98, -97, "-98"]
    assert about.missing_ranges["q1"] == [{"lo": -99, "hi": -97}]
    assert about.column_names_to_labels["sleep"] == "Sleep (h)"
    reasons = ["Skipped", "Not shown", "Not applicable: Does not apply"]
    options = {1: "A little", 2: "Quite a bit", 3: "Very much"}
    assert about.variable_value_labels["q1"] == options | dict(enumerate(reasons, -99))
    values, about = labelled(exported(study, "pain-diary", format="dta"), "dta")
    assert [values[code][0] for code in ("q2", "worst", "q1", "q3")] == ["a", "b", "c", 1]
    assert about.variable_value_labels["q1"] == options | dict(zip("abc", reasons, strict=True))


def test_missing_codes_move_away_from_an_item_whose_answers_reach_them(db):
    study = study_of(diary(diary_source("min: 0, max: 24", "min: -100, max: 24")))
    answer(study, "P1", {"sleep": -99, "note": "-99"})
    answer(study, "P2", {})
    found = rows(exported(study, "pain-diary", free_text=True))
    assert [(row["sleep"], row["note"]) for row in found] == [("-99", "''-99"), ("-999", "-99")]


@pytest.mark.slow
@pytest.mark.parametrize("format", TABLES)
def test_ids_that_look_alike_stay_five_texts(study, format):
    ids = ["001017", "100000", "1017", "1E5", "NA"]
    bring_in(study, "".join(f"{code},baseline,Photon,,1,,,,,\n" for code in ids))
    assert list(read_table(exported(study, format=format), name="x").frame["patient"]) == ids


def test_a_comment_stays_text_a_change_stays_a_number_and_excel_is_told_the_encoding(db):
    study = study_of(diary(diary_source("min: 0, max: 24", "min: -24, max: 24")))
    answer(study, "Müller", {"sleep": -16.7, "note": "=1+1"})
    answer(study, "疲劳", {})
    data = exported(study, "pain-diary", free_text=True)
    assert data.startswith(b"\xef\xbb\xbf")
    first, second = rows(data)
    assert (first["patient"], second["patient"]) == ("Müller", "疲劳")
    assert (first["sleep"], first["note"]) == ("-16.7", "'=1+1")
    data = exported(study, "pain-diary", free_text=True, format="xlsx")
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    header, cells, _ = book.get_sheet_by_name("Responses").to_python()
    assert (cells[header.index("sleep")], cells[header.index("note")]) == (-16.7, "=1+1")
    assert book.sheet_names == ["Responses", "Codebook"]


@pytest.mark.slow
@pytest.mark.parametrize("format", ["sav", "dta"])
def test_long_labels_are_cut_between_characters_and_names_made_valid(db, format):
    hindi = "थकी" * 50
    codes = ["疲劳", "疼痛", "q-1", "q_1", "to", "date"]
    own = Instrument.model_validate(
        {
            **{"code": "own", "version": 1, "title": "Own", "languages": ["en"]},
            "responses": {"a": {"options": [{"value": n, "label": hindi} for n in range(6)]}},
            "items": [{"code": code, "response": "a", "text": hindi} for code in codes],
        }
    )
    study, given = study_of(own), {code: n for n, code in enumerate(codes)}
    answer(study, "P1", dict(given))
    data = exported(study, "own", format=format)
    _, about = labelled(data, format)
    assert about.column_names[-6:] == ["v", "v_2", "q_1_2", "q_1", "v_to", "item_date"]
    for label in (about.column_names_to_labels["q_1"], about.variable_value_labels["v"][0]):
        assert hindi.startswith(label.removesuffix("…"))
        assert label == hindi or label.endswith(("थ…", "की…"))
    assert read_answers(own, data, name="x").answers.to_dict("records") == [given]
    described = [r for r in rows(archive(study)["codebook.csv"]) if r["column"] == "疲劳"]
    assert (described[0]["short_name"], described[0]["label"]) == ("v", hindi)


def test_an_export_has_the_items_of_every_version_with_their_old_labels_and_scores(two_versions):
    found = [
        [row[column] for column in ("version", "weight", "thirst", "total")]
        for row in rows(exported(two_versions))
    ]
    assert found == [["1", "70.5", "-98", "1.5"], ["2", "-98", "3", "4"]]
    _, about = labelled(exported(two_versions, format="sav"), "sav")
    assert about.variable_value_labels["dry"][1] == "v1: Seldom / v2: Now and then"


def test_candor_score_never_scores_one_version_by_the_rules_of_another(two_versions, tmp_path):
    (tmp_path / "mouth.yaml").write_text(SECOND)
    (tmp_path / "export.csv").write_bytes(exported(two_versions))
    done = candor("score", tmp_path / "mouth.yaml", tmp_path / "export.csv")
    assert [row["total"] for row in rows(done.stdout_bytes)] == ["1.5", "4"]
    assert "other versions than 2 (1 of them)" in done.stderr


def test_wide_has_a_row_for_each_patient_and_columns_for_each_timepoint(study):
    bring_in(study, ROWS)
    enrol(study, "P9")
    data = exported(study, layout="patients")
    found = [
        [row[column] for column in ("patient", "dry_baseline", "total_baseline", "status_end")]
        for row in rows(data)
    ]
    assert found == [["001017", "1", "1.5", ""], ["1017", "3", "1.5", "missed"], ["P9", "", "", ""]]
    with pytest.raises(Refusal, match="one row for each patient"):
        read_answers(instrument(), data, name="wide.csv")


def test_the_archive_holds_the_whole_study_and_names_nobody(db, clock):
    about = "characteristics: [{code: age}, {code: site, choices: [Tongue, Larynx]}]\nevents:"
    study = open_study(PROTOCOL.replace("events:", about))
    who = {"name": NAME, "born": BORN, "email": "zuleica@example.org"}
    patient = enrol(study, "P1", characteristics={"age": 72, "site": "Tongue"}, **who)
    answer(study, patient, ANSWERS | {"note": f"I am {NAME}"})
    files = archive(study)
    assert set(files) == {
        *("README.txt", "codebook.csv", "protocol.yaml", "definitions/mouth-v1.yaml"),
        *("patients.csv", "events.csv", "visits.csv", "responses/mouth.csv"),
    }
    (row,) = rows(files["patients.csv"])
    assert (row["site"], row["age"], row["site_2"]) == ("lisbon", "72", "Tongue")
    assert [row["status"] for row in rows(files["visits.csv"])] == ["done", "upcoming", "waiting"]
    assert Protocol.from_yaml(files["protocol.yaml"], name="x") == study.protocol
    assert Instrument.from_yaml(files["definitions/mouth-v1.yaml"], name="x") == instrument()
    described = {(row["table"], row["column"]) for row in rows(files["codebook.csv"])}
    for table in ("patients", "events", "visits", "responses/mouth"):
        assert {(table, column) for column in rows(files[f"{table}.csv"])[0]} <= described
    everything = b"".join(archive(study, format="fhir").values()).lower()
    assert b"zuleica" not in everything
    assert b"1954" not in everything
    assert NAME.encode() in exported(study, free_text=True)


def test_days_since_baseline_leave_no_date_behind(study, patient, clock):
    answer(study, patient, dict(ANSWERS))
    move_event(patient=patient, event="treatment_end", day=date(2027, 4, 9), reason="", by=BY)
    clock.shift(timedelta(days=8))
    answer(study, patient, dict(ANSWERS), "retest")
    files = archive(study, days=True, format="fhir")
    found = [(row["day"], row["due_day"]) for row in rows(files["responses/mouth.csv"])]
    assert found == [("0", "0"), ("8", "7")]
    assert [row["day"] for row in rows(files["events.csv"])] == ["0", "30"]
    assert [name for name, content in files.items() if b"2027" in content] == ["README.txt"]


def test_nothing_in_a_blinded_study_tells_the_arms_apart(db, clock):
    study = open_study(PROTOCOL.replace("window: [0, 5],", "window: [0, 5], arms: [Proton],"))
    bring_in(study, ROWS.replace("1017,end,,,,", "1017,end,,,2,"))
    proton = Patient.objects.get(arm="Proton")
    move_event(patient=proton, event="treatment_end", day=date(2027, 2, 1), reason="", by=BY)
    telling = (b"Proton", b"Photon", b",end,", b'"end"', b"_end")
    assert all(word in b"".join(archive(study, format="fhir").values()) for word in telling)
    study.blinded = True
    files = archive(study, format="fhir") | {"wide": exported(study, layout="patients")}
    del files["protocol.yaml"]
    assert [word for word in telling if word in b"".join(files.values())] == []
    assert b"only some arms have are left out: end" in files["README.txt"]


def test_a_stand_in_prompt_is_not_passed_off_as_the_question(db, clock):
    study = open_study(PROTOCOL.replace("[mouth]", "[mouth, uw-qol-rtog]"))
    _, about = labelled(exported(study, "uw-qol-rtog", format="sav"), "sav")
    assert about.column_names_to_labels["q2"].startswith("Mouth pain (placeholder text: ")


def test_the_manuals_way_into_pandas_gives_numbers_with_gaps(db, clock, tmp_path, monkeypatch):
    study = open_study(PROTOCOL.replace("[mouth]", "[mouth, qlq-c30]"))
    items = ",".join(f"q{n}" for n in range(1, 31))
    text = f"patient,arm,{items}\nNA,Photon{',2' * 30}\n007,Photon{',2' * 28},,\n"
    import_file(study, text, "qlq-c30", site="la")
    (tmp_path / "qlq-c30.csv").write_bytes(exported(study, "qlq-c30"))
    manual = (Path(__file__).parents[2] / "docs/exports.md").read_text()
    monkeypatch.chdir(tmp_path)
    exec(manual.split("```python")[1].split("```")[0], names := {})
    answers = names["answers"].set_index("patient")
    assert answers.loc["007", ["q30", "ql"]].isna().all()
    assert answers[["q30", "ql"]].mean().tolist() == pytest.approx([2, 100 / 6])
    assert set(answers.index) == {"NA", "007"}
