"""The column names that are understood, by the role that the column plays."""

from collections.abc import Mapping

from cndp_jax.formats.tables.headers import Roles


def _roles(spellings: Mapping[str, str]) -> Roles:
    return {role: (role, *others.split()) for role, others in spellings.items()}


_LINK_IDENTITY = {
    "link": "link_id id link_no",
    "from": "from_node from_node_id from_id init_node tail tail_node a_node source start_node",
    "to": "to_node to_node_id to_id term_node head head_node b_node target end_node",
}
LINK_ROLES = _roles(
    {
        **_LINK_IDENTITY,
        "capacity": "cap theta",
        "free_flow_time": "fftt fft ff_time t0 free_flow_travel_time time",
        "b": "bpr_b bpr_alpha",
        "power": "bpr_power bpr_beta",
        "alpha": "",
        "beta": "",
        "length": "distance",
        "speed": "free_speed free_flow_speed",
        "toll": "",
        "lanes": "",
        "directed": "",
        "name": "link_name road street",
    }
)
GMNS_LINK_ROLES: Roles = {
    **LINK_ROLES,
    "link": ("link_id",),
    "from": ("from_node_id",),
    "to": ("to_node_id",),
    "free_flow_time": ("vdf_fftt", "vdf_fftt1", "free_flow_time", "fftt"),
    "b": ("vdf_alpha", "vdf_alpha1", *LINK_ROLES["b"]),
    "power": ("vdf_beta", "vdf_beta1", *LINK_ROLES["power"]),
    "length": ("length",),
    "speed": ("free_speed",),
    "toll": ("toll", "vdf_toll", "vdf_toll1"),
    "name": ("name",),
    "total_capacity": ("vdf_cap1", "vdf_cap"),
    "allowed_uses": ("allowed_uses",),
    "dir_flag": ("dir_flag",),
}
DEMAND_ROLES = _roles(
    {
        "origin": "o orig from o_zone_id orig_taz o_zone origin_zone from_zone origin_id from_node",
        "destination": "d dest to d_zone_id dest_taz d_zone destination_zone to_zone "
        "destination_id to_node",
        "volume": "total trips demand flow",
    }
)
NODE_ROLES = _roles(
    {
        "node": "node_id id",
        "x": "x_coord lon lng long longitude easting",
        "y": "y_coord lat latitude northing",
        "zone": "zone_id",
        "type": "node_type",
        "through": "",
    }
)
CANDIDATE_ROLES = _roles(
    {**_LINK_IDENTITY, "cost": "unit_cost", "upper": "upper_bound max_expansion", "note": ""}
)
