"""Public networks, each pinned to a commit and checked by SHA-256."""

import hashlib
import logging
import os
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cndp_jax.errors import InputError
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.atomic import require_writable
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.text import read_bytes
from cndp_jax.formats.tables.wording import quote, suggestion

COMMIT = "d1639b4ef218c17928ba573e806ddf8ba5e7ae6d"
DEFAULT_SOURCE = f"https://raw.githubusercontent.com/bstabler/TransportationNetworks/{COMMIT}"
TERMS = (
    "The data was donated for academic research, and may be used for nothing else. Name its "
    "source in whatever you publish from it. Its keepers do not vouch for it: what you conclude "
    "is your own responsibility."
)
CITATION = (
    "Transportation Networks for Research Core Team. Transportation Networks for Research. "
    f"https://github.com/bstabler/TransportationNetworks, commit {COMMIT[:7]}."
)
_TIMEOUT_SECONDS = 30


@dataclass(frozen=True)
class PublicNetwork:
    description: str
    files: dict[str, tuple[str, str]]  # file name and SHA-256, by role
    settings: dict[str, Any]  # those of its published equilibrium
    home: dict[str, str]  # if it is not the collection: the `terms`, `citation` and each role's URL


@dataclass(frozen=True)
class Fetched:
    name: str
    links: Path
    demand: Path
    nodes: Path | None
    terms: str = TERMS
    citation: str = CITATION

    @property
    def paths(self) -> tuple[Path, ...]:
        return tuple(path for path in (self.links, self.demand, self.nodes) if path)


def _read_registry() -> dict[str, PublicNetwork]:
    registry = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {
        name: PublicNetwork(
            entry["description"],
            {role: tuple(entry[role]) for role in ("links", "demand", "nodes") if role in entry},
            entry.get("settings", {}),
            entry.get("home", {}),
        )
        for name, entry in registry.items()
    }


NETWORKS = _read_registry()


def find_network(name: str) -> str | None:
    """The collection's spelling of a name given in any case, with or without hyphens."""
    if not name.replace("-", "").replace("_", "").replace(" ", "").isalnum():
        return None
    return next((known for known in NETWORKS if column_key(known) == column_key(name)), None)


def cache_folder() -> Path:
    import platformdirs

    cache = os.environ.get("CNDP_CACHE_DIR") or platformdirs.user_cache_dir("cndp-jax")
    return Path(os.path.expanduser(cache)) / "networks"


def fetch(
    name: str,
    folder: str | os.PathLike[str] | None = None,
    *,
    source: str | os.PathLike[str] | None = None,
) -> Fetched:
    """Put a network's files in `folder`, by default the user's cache, unless they are there.

    `source`, or else the variable CNDP_NETWORKS, is a folder or base URL that is laid out like
    the collection and stands in for it.
    """
    known = find_network(name)
    if known is None:
        hint = suggestion(name, NETWORKS) or f"; it has {', '.join(NETWORKS)}"
        raise InputError(f"the collection has no network {quote(name)}{hint}")
    stand_in, home = source or os.environ.get("CNDP_NETWORKS"), NETWORKS[known].home
    base = os.fspath(stand_in or DEFAULT_SOURCE).rstrip("/")
    target = cache_folder() / known if folder is None else Path(os.path.expanduser(folder))
    paths = {}
    for role, (file_name, sha256) in NETWORKS[known].files.items():
        path = paths[role] = target / file_name
        if os.path.exists(path):
            if hashlib.sha256(read_bytes(path, limits.FILE_BYTES)).hexdigest() == sha256:
                continue
            if folder is not None:  # it may hold the user's edits, unlike a damaged cache
                raise InputError(f"{path} differs from the published file; move it away first")
        usual = f"{base}/{known}/{file_name}"
        retrieve(usual if stand_in else home.get(role, usual), sha256, path)
    credit = home.get("terms", TERMS), home.get("citation", CITATION)
    return Fetched(known, paths["links"], paths["demand"], paths.get("nodes"), *credit)


def retrieve(address: str, sha256: str, path: Path) -> None:
    """From a URL or a file, unless `path` has that content already."""
    import pooch

    def copy(origin: str, output: str, _: object) -> None:
        Path(output).write_bytes(read_bytes(Path(os.path.expanduser(origin)), limits.FILE_BYTES))

    is_url = address.startswith(("http://", "https://"))
    downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS) if is_url else copy
    require_writable(path.parent)
    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        pooch.retrieve(address, sha256, path.name, path.parent, downloader=downloader)
    except InputError as error:
        raise InputError(f"cannot fetch {error}") from None
    except OSError as error:  # the errors of requests are OSErrors too
        status = getattr(getattr(error, "response", None), "status_code", None)
        reason = f"HTTP status {status}" if status else error.strerror or type(error).__name__
        raise InputError(
            f"cannot fetch {address} ({reason}). When offline, set CNDP_NETWORKS to a folder "
            "that holds a copy of the collection"
        ) from None
    except ValueError:
        raise InputError(f"{address} is not the published file: its SHA-256 differs") from None
    finally:
        logger.setLevel(level)
