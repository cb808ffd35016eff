"""Refuse rules that cannot all hold, with a smallest set of them that conflicts."""

from collections.abc import Collection
from itertools import combinations, islice

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.rulebook import Rulebook
from cndp_jax.model.selection import cheapest
from cndp_jax.model.stages import Programme

# The search for a smaller set than one with no rule to spare ends after so many of either.
MOST_SOLVED, MOST_SETS = 300, 1_000_000


def cheapest_or_conflict(book: Rulebook) -> Programme:
    if (found := cheapest(book)) is not None:
        return found
    clauses = [book.clauses[at] for at in smallest_conflict(book)]
    texts = [f"{each.where}: {each.text}" if each.where else each.text for each in clauses]
    if len(texts) == 1:
        raise InputError(f"{texts[0]}, which no choice of the candidates can meet")
    raise InputError(
        f"no programme keeps all the rules. These {len(texts)} conflict, so change or remove one:",
        *texts,
    )


def smallest_conflict(book: Rulebook) -> list[int]:
    """Positions of clauses that cannot all hold, while any fewer of them can."""
    broken: list[frozenset[int]] = []  # by each programme found: a conflict has one of each set

    def conflicts(clauses: Collection[int]) -> bool:
        if any(each.isdisjoint(clauses) for each in broken):
            return False
        found = cheapest(book, np.isin(book.clause_of_row, list(clauses)), any_will_do=True)
        if found is not None:
            broken.append(frozenset(book.breaks(found).tolist()))
        return found is None

    # Rules about cheap projects go first, so that the fewest are left to overspend a budget.
    spending = book.projects.spending(book.committed)
    kept = sorted(
        range(len(book.clauses)), key=lambda at: spending[book.clauses[at].projects].sum()
    )
    every = sorted(kept)
    for clause in kept.copy():
        if conflicts(rest := [each for each in kept if each != clause]):
            kept = rest
    smaller = (own for count in range(1, len(kept)) for own in combinations(every, count))
    most = len(broken) + MOST_SOLVED
    for own in islice(smaller, MOST_SETS):
        if conflicts(own):
            return list(own)
        if len(broken) > most:
            break
    return sorted(kept)
