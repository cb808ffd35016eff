"""The benchmarks' problems as files, built from pinned downloads or from local copies of them."""

import csv
import io
import json
import os
import tomllib
import zipfile
from dataclasses import dataclass
from pathlib import Path

from cndp_jax.formats.problem import collection
from cndp_jax.formats.writing.expanded import write_columns

HERE = Path(__file__).parent
CATALOGUE = tomllib.loads((HERE / "data.toml").read_text(encoding="utf-8"))
LINK_COLUMNS = {"from": 0, "to": 1, "capacity": 2, "free_flow_time": 4, "b": 5, "power": 6}
COST_COLUMN = 10


@dataclass(frozen=True)
class Data:
    local: Path | None  # what it holds is not downloaded

    @property
    def folder(self) -> Path:
        return collection.cache_folder().parent / "benchmarks"

    def network(self, name: str) -> tuple[Path, Path | None]:
        """Its links, and its trips if they are public."""
        if name in CATALOGUE["downloads"]:
            return self._download(name), None
        is_local = self.local and (self.local / "networks" / name).is_dir()
        fetched = collection.fetch(name, source=self.local / "networks" if is_local else None)
        return fetched.links, fetched.demand

    def problem(self, name: str) -> str:
        """What `cndp solve` takes."""
        for kind in ("problems", "projects", "pricing") if self.local else ():
            if (path := self.local / kind / f"{name}.toml").exists():
                return str(path)
        if name in CATALOGUE["new_links"]:
            return self._new_links(name)
        if name not in CATALOGUE["problems"]:
            if name == "sioux-falls":  # for processes with an empty cache to find
                os.environ["CNDP_NETWORKS"] = str(self.network("SiouxFalls")[0].parents[1])
            return name
        keys, candidates = dict(CATALOGUE["problems"][name]), HERE / "candidates" / f"{name}.csv"
        if name in CATALOGUE["downloads"]:
            # Rey and Levin let each link that has a cost grow by half.
            rows = [row for row in _rows(self._download(name).read_text()) if row[COST_COLUMN]]
            columns = {role: [row[at] for row in rows] for role, at in (("from", 0), ("to", 1))}
            columns |= {"cost": [r[COST_COLUMN] for r in rows], "upper": [r[2] / 2 for r in rows]}
            candidates = write_columns(self.folder / f"{name}.csv", columns)
        links, demand = self.network(keys.pop("network"))
        design = {"candidates": candidates, "cost_exponent": keys.pop("cost_exponent", 1)}
        return self._write(name, network={"links": links, "demand": demand, **keys}, design=design)

    def has(self, name: str) -> bool:
        """Li et al.'s candidates are stored as pickles, so their problems must be local files."""
        return name not in CATALOGUE["published"] or self.problem(name) != name

    def total_cost(self, name: str) -> float:
        """Of a problem's new links."""
        path = Path(self.problem(name))
        table = path.parent / tomllib.loads(path.read_text())["design"]["candidates"]
        with table.open() as file:
            return sum(float(row["fixed_cost"]) for row in csv.DictReader(file))

    def _new_links(self, name: str) -> str:
        member = f"SiouxFalls_DNDP_instances/SF_DNDP_{name[3:].replace('-', '_')}.txt"
        with zipfile.ZipFile(self._download("new-links")) as archive:
            rows = _rows(io.TextIOWrapper(archive.open(member)).read())
        links = {role: [row[at] for row in rows] for role, at in LINK_COLUMNS.items()}
        links["capacity"] = [0 if row[COST_COLUMN] else row[2] for row in rows]
        new = {number: row for number, row in enumerate(rows, 1) if row[COST_COLUMN]}
        sizes, costs = ([row[at] for row in new.values()] for at in (2, COST_COLUMN))
        offers = {"link": list(new), "upper": sizes, "step": sizes, "fixed_cost": costs}
        offers["new"] = ["true"] * len(new)
        network = {
            "links": write_columns(self.folder / f"{name}-links.csv", links),
            "demand": self.network("SiouxFalls")[1],
        }
        design = {
            "candidates": write_columns(self.folder / f"{name}.csv", offers),
            "cost_weight": 0,
        }
        return self._write(name, network=network, design=design)

    def _download(self, name: str) -> Path:
        url, sha256 = CATALOGUE["downloads"][name]
        path = self.folder / url.rpartition("/")[2]
        copies = self.local.rglob(path.name) if self.local else ()
        collection.retrieve(str(next(iter(copies), url)), sha256, path)
        return path

    def _write(self, name: str, **sections: dict[str, object]) -> str:
        lines = []
        for section, keys in sections.items():
            lines += [
                f"[{section}]",
                *(f"{k} = {json.dumps(v, default=str)}" for k, v in keys.items()),
            ]
        self.folder.mkdir(parents=True, exist_ok=True)
        (path := self.folder / f"{name}.toml").write_text("\n".join(lines) + "\n")
        return str(path)


def _rows(tntp: str) -> list[list[float]]:
    lines = (line.replace(";", " ").split() for line in tntp.splitlines())
    return [list(map(float, cells)) for cells in lines if cells and cells[0].isdigit()]
