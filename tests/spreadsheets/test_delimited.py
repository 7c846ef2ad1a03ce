import pytest

from tests.spreadsheets.files import read, refusal, rows

TABLE = [["id", "site", "q1"], ["007", "Évora", "1"], ["NA", "Faro", ""]]


@pytest.mark.parametrize("wanted", [[], ["q1"]])
@pytest.mark.parametrize(
    "text",
    [
        "id,site,q1\n007,Évora,1\nNA,Faro,",
        "id;site;q1\r\n007;Évora;1\r\nNA;Faro;\r\n\x1a",
        "id\tsite\tq1\r007\tÉvora\t1\rNA\tFaro\t\r",
        "id|site|q1\n007|E\u0301vora|1\nNA|Faro|\n",
        "sep=:\nid:site:q1\n007:Évora:1\nNA:Faro:\n",
        "A study, 2026\n\nid;site;q1\n007;Évora;1\n;;\n \nNA;Faro;\n\n",
        "A study,,,\nid,site,q1,\n007,Évora,1,\nNA,Faro,,\n",
        "id,site,q1\n,-,---\n007,Évora,1\nNA,Faro,\n",
        "id,site,q1\n007,Évora,1,\nNA,Faro,,\n",
        ' id , "site" ,q1\u00a0\n "007" ,\u200bÉvora, 1\nNA,"Faro" , \n',
        'id,site,q1\n="007",Évora,1\nNA,Faro,\n',
        "id,site,q1\n007,Évora,1\n\ufeffid,site,q1\nNA,Faro,\n",
    ],
)
def test_each_way_of_saving_gives_the_same_table(text, wanted):
    assert rows(read(text, wanted=wanted)) == TABLE


def test_identifiers_stay_different_texts():
    ids = ["001017", "1017", "100000", "1E5", "NA"]
    assert list(read("\n".join(["id", *ids])).frame["id"]) == ids


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    table = read('sep=,\nTitle\nid,note\na,"two\r\nlines"\n\nb,\n')
    assert table.frame["note"].to_dict() == {3: "two\nlines", 5: ""}


def test_decimal_commas_do_not_pass_for_separators():
    assert rows(read("a;b\n1,5;2,5\n3,5;4,5\n"))[1] == ["1,5", "2,5"]


def test_a_column_is_found_whatever_its_case_and_spaces():
    table = read(" Patient ID ,Q1\na,1\n")
    assert [table.column(name) for name in ("patient id", " q1", "q2")] == [
        "Patient ID",
        "Q1",
        None,
    ]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("a,x,1,2\nb,1,2\nc,x,1,2\n", "row 3: has 3 cells and the header has 4"),
        ("a,x,1,2\nb,x,1", "row 3: has 3 cells and the header has 4; the file may have been cut"),
        ("a,x,1,2\nb,Coimbra, IPO,1,2\n", "row 3: has 5 cells"),
        ("a,x,1,2\nb,Coimbra, IPO,1,\n", "row 3: has 5 cells"),
        ("1,a,x,1,2\n2,b,x,1,2\n", "row 2: has 5 cells"),
        ('a,x,1,2\nb,"x,1,2\nc,x,1,2\n', 'row 3: a quote (") is opened and never closed'),
        ('a,"x"y,1,2\n', 'row 2: a quote (") is out of place'),
        ('a,x,1,2\nb,",1,2\nc,",3,4\n', "row 3: a stray quote"),
        ('a,"x,1,2\nb,y,1,2\nc,z",3,4\n', "row 2: a stray quote"),
        ('a,"x,1,2\nb,"y, z",1,2\nc,z,3,4\n', "row 2: a quote"),
    ],
)
def test_cells_that_may_have_slipped_are_refused_with_their_row(body, words):
    assert words in refusal("id,site,q1,q2\n" + body)


def test_ditto_marks_are_refused_in_a_file_of_tabs_with_gaps():
    assert "row 2: a stray quote" in refusal('id\tsite\tq1\tq2\na\t"\t\t\nb\t"\t3\t4\n')
    assert "a stray quote" in refusal('site\tq1\tq2\n"\t\t\n"\t3\t4\n')


def test_a_comment_may_hold_quotes_commas_and_lines():
    table = read('id,note\na,"dry, ""sore""\nat night"\nb,5" tube\n')
    assert list(table.frame["note"]) == ['dry, "sore"\nat night', '5" tube']


def test_every_ragged_row_is_counted():
    assert refusal("a,b,c\n" + "1,2\n" * 80, wanted=["a"]).endswith("and 30 more")
