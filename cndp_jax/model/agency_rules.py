"""An agency's rules about its projects, as they were given."""

from dataclasses import dataclass

COMMITTED, FORCED, EXCLUDED = "committed", "forced", "excluded"
REQUIRES, ONE_OF, EARLIEST, LATEST = "requires", "one_of", "earliest", "latest"
MIN_SPENDING, MAX_SPENDING = "min_spending", "max_spending"
BUDGET = "budget"  # not given as a rule, but checked like one


@dataclass(frozen=True)
class Rule:
    """A rule about a row holds for that row's whole project. A limit counts its own rows alone."""

    kind: str
    rows: tuple[int, ...]  # of the candidates. A row comes before the one that it requires.
    value: float | None = None  # the `lower` of a committed row, a year, or a sum of money
    label: str = ""  # the name in `one_of`, or what a limit's rows have in common
    where: str = ""  # the file and line

    def describe(self, names: list[str], currency: str = "") -> str:
        """`names` are those of its rows' projects."""
        value = f"{self.value or 0:,.10g}"
        money = f"{value} {currency}".rstrip()
        least = "" if self.value is None else f", at a size of {value} or more"
        return {
            COMMITTED: f"{names[0]} is committed{least}",
            FORCED: f"{names[0]} is forced",
            EXCLUDED: f"{names[0]} is excluded",
            REQUIRES: f"{names[0]} requires {names[-1]}",
            ONE_OF: f"at most one of {', '.join(dict.fromkeys(names))} is built ({self.label})",
            EARLIEST: f"{names[0]} opens in {self.value or 0:.0f} at the earliest",
            LATEST: f"{names[0]} opens in {self.value or 0:.0f} at the latest",
            MIN_SPENDING: f"at least {money} is spent {self.label}",
            MAX_SPENDING: f"at most {money} is spent {self.label}",
        }[self.kind]
