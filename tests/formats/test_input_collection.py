"""Fetching, from local folders and a server on loopback only."""

import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import numpy as np
import pytest

from cndp_jax.errors import InputError
from cndp_jax.formats.problem.collection import NETWORKS, fetch
from cndp_jax.formats.problem.load import load, read_problem
from cndp_jax.formats.writing.expanded import write_expanded_network


@pytest.fixture(autouse=True)
def offline(tmp_path, monkeypatch):
    monkeypatch.setenv("CNDP_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("CNDP_NETWORKS", str(tmp_path / "nowhere"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def server(shared):
    handler = partial(SimpleHTTPRequestHandler, directory=shared / "networks")
    with HTTPServer(("127.0.0.1", 0), handler) as httpd:
        thread = threading.Thread(target=httpd.serve_forever, args=(0.01,))
        thread.start()
        yield f"http://127.0.0.1:{httpd.server_port}"
        httpd.shutdown()
        thread.join()


def test_a_download_is_cached_and_a_damaged_cache_is_mended(server, tmp_path):
    fetched = fetch("sioux falls", source=server)
    assert fetched.links == tmp_path / "cache/networks/SiouxFalls/SiouxFalls_net.tntp"
    assert "academic research" in fetched.terms
    assert fetch("SiouxFalls") == fetched
    published = fetched.links.read_bytes()
    fetched.links.write_text("damaged")
    assert fetch("SiouxFalls", source=server).links.read_bytes() == published


def test_an_edited_file_in_the_users_folder_is_kept(server, tmp_path):
    links = fetch("Braess-Example", tmp_path / "mine", source=server).links
    links.write_text("edited")
    with pytest.raises(InputError, match="differs from the published file"):
        fetch("Braess-Example", tmp_path / "mine", source=server)
    assert links.read_text() == "edited"


def test_a_failed_download_says_what_to_do(server):
    with pytest.raises(InputError, match=r"HTTP status 404.*CNDP_NETWORKS"):
        fetch("Munich", source=server)


def test_wrong_content_missing_files_and_unknown_names(tmp_path):
    (tmp_path / "copy/Anaheim").mkdir(parents=True)
    (tmp_path / "copy/Anaheim/Anaheim_net.tntp").write_text("something else")
    with pytest.raises(InputError, match="SHA-256 differs"):
        fetch("Anaheim", source=tmp_path / "copy")
    assert not list((tmp_path / "cache/networks/Anaheim").iterdir())
    with pytest.raises(InputError, match=r"cannot fetch .*no such file"):
        fetch("Anaheim")
    with pytest.raises(InputError, match="did you mean 'Anaheim'"):
        fetch("Anahiem")


def test_the_pinned_hashes_match_the_shared_copies(shared):
    names = [name for name in NETWORKS if (shared / "networks" / name).is_dir()]
    assert len(names) >= 9
    for name in names:
        assert all(path.is_file() for path in fetch(name, source=shared / "networks").paths)


def test_a_fetched_network_loads_by_name(shared, monkeypatch):
    monkeypatch.setenv("CNDP_NETWORKS", str(shared / "networks"))
    assert load("Anaheim", need_candidates=False).network.link_count == 914


def test_sioux_falls_is_the_classic_design_problem(shared, monkeypatch, tmp_path):
    monkeypatch.setenv("CNDP_NETWORKS", str(shared / "networks"))
    derived, classic = load("sioux-falls"), load(shared / "problems/sioux-falls.toml")
    for name in ("tail", "head", "alpha", "beta", "power", "capacity"):
        np.testing.assert_allclose(
            getattr(derived.network, name), getattr(classic.network, name), rtol=1e-12
        )
    for name in ("origin", "destination", "volume"):
        np.testing.assert_allclose(
            getattr(derived.scenarios[0], name), getattr(classic.scenarios[0], name), rtol=1e-12
        )
    for name in ("link", "cost", "upper"):
        np.testing.assert_equal(
            getattr(derived.candidates, name), getattr(classic.candidates, name)
        )
    assert (derived.cost_exponent, derived.cost_weight) == (2, 0.001)

    (written,) = write_expanded_network(derived, np.ones(76), tmp_path)
    again = read_problem(written, derived.source.files["demand"]).network
    np.testing.assert_equal(again.capacity, derived.network.capacity + 1)
    np.testing.assert_equal(again.beta, derived.network.beta)
