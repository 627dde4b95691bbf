"""Workbooks as other libraries write them, read by the command."""

import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
import uptrail
import xlsxwriter

HEADER = ["from", "to", "time"]


def save(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def values(graph):
    return graph.trace(["a"])["value"].to_pylist()


@pytest.mark.parametrize(
    "cells",
    [
        [1, 2],
        [date(2024, 3, 1), date(2024, 3, 2)],
        [datetime(2024, 3, 1), datetime(2024, 3, 1, 23, 59, 59, 999000)],
        [time(0, 0), time(9, 15, 30)],
        [timedelta(hours=1), timedelta(days=2, seconds=1)],
    ],
)
def test_cells_keep_their_types(tmp_path, cells):
    rows = [HEADER, ["a", 7, cells[0]], ["7", "c", cells[1]]]
    typed = uptrail.compile([("a", "7", cells[0]), ("7", "c", cells[1])])
    assert values(uptrail.compile(save(tmp_path / "e.xlsx", edges=rows))) == values(typed)


def test_a_number_has_no_decimal_mark(tmp_path):
    rows = [HEADER, ["a", "b", 1.125], ["b", "c", "1,5"], ["c", "d", 999]]
    graph = uptrail.compile(save(tmp_path / "e.xlsx", edges=rows))
    assert [float(value) for value in values(graph)] == [1.125, 1.5, 999]


def test_a_table_is_found_under_a_title_in_either_epoch(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "e.xlsx", {"date_1904": True}) as book:
        sheet, day = book.add_worksheet(), book.add_format({"num_format": "dd/mm/yyyy"})
        sheet.write("C2", "Transfers, March 2024")
        sheet.write_row("C4", HEADER)
        sheet.write_row("C5", ["a", "b"])
        sheet.write_datetime("E5", date(2024, 3, 1), day)
        sheet.write_row("C7", ["b", "c"])
        sheet.write_formula("E7", "=E5+1", day, 43891)
    assert values(uptrail.compile(tmp_path / "e.xlsx")) == [date(2024, 3, 1), date(2024, 3, 2)]


def test_one_of_several_sheets_is_named(tmp_path):
    path = save(tmp_path / "e.xlsx", Notes=[["hello"]], Edges=[HEADER, ["a", "b", 1]])
    with pytest.raises(ValueError, match='"Notes", "Edges"; choose one with sheet='):
        uptrail.compile(path)
    with pytest.raises(ValueError, match='no sheet "Nodes"'):
        uptrail.compile(path, sheet="Nodes")
    assert values(uptrail.compile(path, sheet="edges")) == [1]


@pytest.mark.parametrize(("cell", "why"), [(4111111111111111, "15 digits"), ("#REF!", "error")])
def test_a_cell_that_is_no_id_is_found_by_its_row(tmp_path, cell, why):
    path = save(tmp_path / "e.xlsx", edges=[HEADER, ["a", "b", 1], [], ["b", cell, 2]])
    with pytest.raises(ValueError, match=f"row 4: .*{why}"):
        uptrail.compile(path)


def test_a_workbook_past_a_limit_is_refused(tmp_path):
    small = save(tmp_path / "small.xlsx", edges=[HEADER, ["a", "b", 1]])
    for part, words in [("sheet2.xml", "one of its rows"), ("styles.xml", "texts and styles")]:
        with (
            zipfile.ZipFile(small) as old,
            zipfile.ZipFile(tmp_path / "e.xlsx", "w", zipfile.ZIP_DEFLATED) as new,
        ):
            for name in old.namelist():
                new.writestr(name, old.read(name) + b" " * (20 << 20) * name.endswith(part))
        with pytest.raises(ValueError, match=f"{words} .* past the limit"):
            uptrail.compile(tmp_path / "e.xlsx", memory="64MiB")
