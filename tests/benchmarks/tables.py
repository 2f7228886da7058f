"""Printing a benchmark's results as the Markdown that the manual holds."""

import numpy as np


def print_table(title, table):
    header, *rows = table
    print(f"### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)


def print_tables(tables):
    """Each table is made by a function of a seeded random generator."""
    for title, table in tables.items():
        print_table(title, table(np.random.default_rng(0)))
