#!/usr/bin/python3
"""Writes the workbooks of this folder, with openpyxl and xlwt."""
from datetime import date

import openpyxl
import xlwt

ROWS = [
    ["Quarterly accounts"],
    ["Updated 2020-05-01", None, "Units: percent"],
    [],
    [None, "Date", " a ", "Remark", "B"],
    [None, date(1960, 10, 1), 1, "first", 2],
    [None, date(1961, 1, 1), "#N/A", None, "4"],
    [None, date(1961, 4, 1), -0.5, "revised", 6],
    [],
    [None, "Source: table 1.1"],
]
SHEETS = {
    "Notes": [["Prepared in", 2020], ["See the next sheet"]],
    "Data": ROWS,
    "Annual": [["year", "debt"], [1960, 10], [1961, 20], [1962, 30]],
}

book = openpyxl.Workbook()
book.remove(book.active)
for name, rows in {**SHEETS, "Broken": [["year", "x"], [1960, 1], [1961, "#DIV/0!"], [1962, 3]],
                   "Fresh": [["year", "x"], [1960, 1], [1961, "=B2*2"], [1962, 3]]}.items():
    sheet = book.create_sheet(name)
    for row in rows:
        sheet.append(row)
book.save("accounts.xlsx")

book = xlwt.Workbook()
for name, rows in SHEETS.items():
    sheet = book.add_sheet(name)
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            if cell is not None:
                sheet.write(i, j, cell, xlwt.easyxf(num_format_str="dd/mm/yyyy" if isinstance(cell, date) else "General"))
book.save("accounts.xls")
