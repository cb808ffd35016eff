"""Warn of what a misread model looks like once it is built, whatever its columns were called."""

import json
from collections import Counter
from collections.abc import Sequence

import numpy as np

from cndp_jax.formats.problem.links import Links
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.wording import counted, listing, quote
from cndp_jax.model.arrays import Bools
from cndp_jax.model.demand import Demand
from cndp_jax.model.network import Network
from cndp_jax.results.link_measures import UNLIMITED_CAPACITY

REPEATED_ROWS = "repeated rows"  # in `ignore`
MANY_REPEATED, FEW_ROWS = 0.5, 10  # of the links; a few may well run side by side
LEAST_NODES = 20  # for zones to stand out as a minority
ORIGINS_TRIED = 20


def doubt_doubled_roads(network: Network, links: Links, reading: Reading) -> None:
    name, settings = links.layout.table.name, reading.settings
    is_used = network.is_usable() & (network.tail != network.head)
    ends = list(zip(network.tail[is_used].tolist(), network.head[is_used].tolist(), strict=True))
    is_back = links.is_back[is_used].tolist()
    listed = {own for own, back in zip(ends, is_back, strict=True) if not back}
    doubled = sum(back and own in listed for own, back in zip(ends, is_back, strict=True))
    figures = network.alpha[is_used].tolist(), network.capacity[is_used].tolist()
    repeated = sum(n for n in Counter(zip(ends, *figures, strict=True)).values() if n > 1)
    if links.direction and doubled > MANY_REPEATED * sum(is_back):
        role, title = links.direction
        choice = ", ".join(
            f"{k} = {json.dumps(v)}"
            for k, v in {**(settings.link_columns or {}), role: title}.items()
        )
        reading.warnings.append(
            f"{name}: {counted(doubled, 'link')} now exist twice, since {quote(title)} makes a row "
            f"two-way though its opposite has a row too. {settings.ignoring(title)} makes every "
            f"row one-way, and link_columns = {{ {choice} }} confirms that both are there"
        )
    elif (
        not doubled
        and repeated > max(MANY_REPEATED * len(ends), FEW_ROWS)
        and REPEATED_ROWS not in settings.ignored
    ):
        reading.warnings.append(
            f"{name}: {repeated:,} of the {len(ends):,} links have a twin with the same ends, time "
            f"and capacity. Remove the repeats, or {settings.ignoring(REPEATED_ROWS)} confirms them"
        )


def doubt_crossed_zones(
    network: Network, scenarios: Sequence[Demand], where: str, reading: Reading
) -> None:
    """Where nothing says which nodes routes may pass, and the zones look like centroids."""
    settings = reading.settings
    if (
        not scenarios
        or settings.no_through
        or settings.first_thru_node
        or not network.through.all()
    ):
        return
    demand, is_zone = scenarios[0], np.zeros(network.node_count, bool)
    is_zone[demand.origin] = is_zone[demand.destination] = True
    is_centroid = _look_like_centroids(network, is_zone)
    if is_centroid.any() and (crossed := _crossed(network, demand, is_centroid)):
        reading.warnings.append(
            f"{where}: routes cut through zones on their connectors, as at {listing(crossed, 3)}. "
            'no_through = "zones" forbids that, and no_through = "none" confirms it'
        )


def _look_like_centroids(network: Network, is_zone: Bools) -> Bools:
    joins_zones = is_zone[network.tail] & is_zone[network.head]
    if network.node_count >= max(LEAST_NODES, 2 * is_zone.sum()) and not joins_zones.any():
        return is_zone
    is_road = (network.capacity < UNLIMITED_CAPACITY) & (
        network.is_congestible | (network.alpha > 0)
    )
    on_road = np.isin(np.arange(network.node_count), [network.tail[is_road], network.head[is_road]])
    return is_zone & ~on_road & is_road.any()


def _crossed(network: Network, demand: Demand, is_centroid: Bools) -> list[str]:
    """Those on the free-flow routes from some of the origins."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    order = np.flatnonzero(network.is_usable())
    order = order[np.argsort(network.alpha[order], kind="stable")]
    order = order[
        np.unique(
            network.tail[order] * network.node_count + network.head[order], return_index=True
        )[1]
    ]
    ends = network.tail[order].astype(np.int32), network.head[order].astype(np.int32)
    graph = csr_array((network.alpha[order] + 1e-9, ends), shape=(network.node_count,) * 2)
    origins = np.unique(demand.origin)
    origins = origins[:: len(origins) // ORIGINS_TRIED + 1]
    previous = dijkstra(graph, indices=origins, return_predecessors=True)[1]
    own = np.isin(demand.origin, origins) & (demand.volume > 0)
    row, node, crossed = (
        np.searchsorted(origins, demand.origin[own]),
        demand.destination[own],
        set(),
    )
    while len(row):
        node = previous[row, node]
        is_on_the_way = (node >= 0) & (node != origins[row])
        row, node = row[is_on_the_way], node[is_on_the_way]
        crossed.update(node[is_centroid[node]].tolist())
    return [network.node_ids[node] for node in sorted(crossed)]
