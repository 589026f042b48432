"""Tables of numbers, at their first and last rows."""

import pytest

from dualrefl_cad.design.cells import read_cells

ROWS = ["0,1.5", "10,2.5", "20,3.5", "30,4.5"]


@pytest.mark.parametrize("cell", ["NaN", "inf", "n/a", "#DIV/0!", "#N/A", "about 5", ""])
@pytest.mark.parametrize("place", [0, 2, 4])
def test_a_faulty_row_is_never_dropped(cell, place):
    text = "\n".join(["r,z", *ROWS[:place], f"{cell},9.5", *ROWS[place:]])
    if cell == "" and place == 2:
        assert str(read_cells(text).values[2].tolist()) == "[nan, 9.5]"  # for its user to judge
    else:
        with pytest.raises(ValueError, match=f"line {place + 2}: expected 2 numbers"):
            read_cells(text)


@pytest.mark.parametrize(("above", "below"), [("points,4", "Total,12"), ("# rev 2,1", "# end 1,1")])
def test_titles_and_totals_are_no_rows(above, below):
    assert read_cells("\n".join([above, *ROWS, below])).values[:, 0].tolist() == [0, 10, 20, 30]


@pytest.mark.parametrize("remark", ["#name of the gauge", "#native units", "# n/a beyond here"])
def test_a_remark_that_starts_like_a_spreadsheets_error_is_a_remark(remark):
    assert read_cells("\n".join([*ROWS[:2], remark, *ROWS[2:]])).values[:, 0].tolist() == [0, 10, 20, 30]


@pytest.mark.parametrize("last", ["1 200,5;7,5", "1\u00a0200,5;7,5", "1.200,5;7,5", "1,200.5;7.5", "1'200.5;7.5"])
def test_thousands_marks_are_read(last):
    assert read_cells(f"r;z\n0;0\n900;4\n{last}").values.tolist() == [[0, 0], [900, 4], [1200.5, 7.5]]


def test_thousands_marks_that_could_be_something_else_never_cut_a_table_short():
    with pytest.raises(ValueError, match="line 4"):
        read_cells("r;z\n0;0\n900;4\n1 200;7\n1 500;9")
