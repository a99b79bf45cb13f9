"""Known formats. Each file recognises one by its signature, and reads it by its specification.

``_open`` asks those that go by a file's bytes or lines. ``read_table`` asks those that go by cells.
"""

from .._expression import Expression, from_table
from .._grid import Grid
from .._header import find_table
from .._request import Request
from . import diann, featurecounts, gct, geo, long_table, maxquant, refused, sam


def read_table(grid: Grid, request: Request) -> Expression:
    refused.check_grid(grid)
    for by_first_row in (gct, geo, sam):
        if by_first_row.matches(grid):
            request.used.update(["genes_in"] if request.genes_in_rows else [])
            return by_first_row.read(grid, request)
    table = find_table(grid)
    refused.check_header(table)
    for by_header in (featurecounts, diann, maxquant):
        if by_header.matches(table.header):
            return by_header.read(table, request)
    if keys := long_table.find_keys(table, request.sheet):
        return long_table.read(table, keys, request)
    return from_table(table, request)
