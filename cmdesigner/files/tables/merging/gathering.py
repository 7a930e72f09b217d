"""Reads the tables into a draft, and again whenever a check leaves one out or mends a name."""

import copy

from cmdesigner.files.draft import Draft
from cmdesigner.files.tables.finding.table import Table
from cmdesigner.files.tables.merging.left_out import check_left_out
from cmdesigner.files.tables.merging.one_source import leave_out_distances, leave_out_repeats
from cmdesigner.files.tables.merging.strangers import check_strangers
from cmdesigner.files.tables.reading.tables import read_tables


def gathered(tables: list[Table], empty: Draft) -> Draft:
    leave_out_distances(tables, empty)
    while True:
        draft = copy.deepcopy(empty)
        # Both outlast a reading.
        draft.slips, draft.answered = empty.slips, empty.answered
        read_tables(tables, draft)
        if not (leave_out_repeats(tables, draft) or check_strangers(tables, draft)):
            check_left_out(tables, draft)
            return draft
