"""The column names that are understood, by the role that the column plays."""

from collections.abc import Mapping

from cndp_jax.formats.tables.headers import Roles


def _roles(spellings: Mapping[str, str]) -> Roles:
    return {role: (role, *others.split()) for role, others in spellings.items()}


_FROM = (
    "from_node from_node_id from_id init_node tail tail_node a_node source start_node "
    "from_node_no inode"
)
_TO = "to_node to_node_id to_id term_node head head_node b_node target end_node to_node_no jnode"
_ORIGIN = "origin o orig orig_node origin_node origin_id"
_DESTINATION = "destination d dest dest_node destination_node destination_id"
_LINK_IDENTITY = {
    "link": "link_id id link_no | no",
    "from": f"{_FROM} | {_ORIGIN} u",
    "to": f"{_TO} | {_DESTINATION} v",
}
LINK_ROLES = _roles(
    {
        **_LINK_IDENTITY,
        "capacity": "cap theta | cap_prt",
        "free_flow_time": "fftt fft ff_time t0 free_flow_travel_time time "
        "| free_flow vdf_fftt t0_prt",
        "travel_time": "travel_tim",
        "b": "bpr_b bpr_alpha",
        "power": "bpr_power bpr_beta",
        "alpha": "",
        "beta": "",
        "vdf": "vdf_type vdf_name vdf_function delay_function",
        "vdf_alpha": "vdf_alpha1",
        "vdf_beta": "vdf_beta1 | tau",
        "conic_a": "",
        "conic_b": "",
        "preload": "vdf_preload vdf_preload1",
        "load_factor": "vdf_plf plf",
        "length": "distance",
        "speed": "free_speed free_flow_speed | speed_kph v0_prt",
        "toll": "",
        "lanes": "",
        "directed": "",
        "direction": "dir",
        "oneway": "",
        "allowed_uses": "allowed_use allowed_modes vdf_allowed_uses vdf_allowed_uses1 "
        "| modes link_modes tsys_set",
        "drive_access": "auto_access car_access",
        "name": "link_name road street",
        "geometry": "wkt geom",
        "type": "facility_type factype | link_type link_type_name type_no",
        "count": "counts obs_volume observed_volume observed_flow traffic_count | ref_volume",
        "count_error": "",
    }
)
GMNS_LINK_ROLES: Roles = {
    **LINK_ROLES,
    "link": ("link_id",),
    "from": ("from_node_id",),
    "to": ("to_node_id",),
    "free_flow_time": ("vdf_fftt", "vdf_fftt1", "free_flow_time", "fftt"),
    "length": ("length",),
    "speed": ("free_speed",),
    "toll": ("toll", "vdf_toll", "vdf_toll1"),
    "name": ("name",),
    "total_capacity": ("vdf_cap1", "vdf_cap"),
    "miles": ("vdf_length_mi",),
    "mph": ("vdf_free_speed_mph",),
    "dir_flag": ("dir_flag",),
    "geometry_id": ("geometry_id",),
}
DEMAND_ROLES = _roles(
    {
        "origin": "o_zone_id orig_taz o_zone origin_zone from_zone from "
        f"from_node {_ORIGIN} | {_FROM} i",
        "destination": "d_zone_id dest_taz d_zone destination_zone to_zone to "
        f"to_node {_DESTINATION} | {_TO} j",
        "volume": "total trips demand flow",
        "class": "vehicle_class | agent_type mode_type mode",
    }
)
TURN_ROLES = _roles(
    {
        "from_link": "from_link_id ib_link_id",
        "to_link": "to_link_id ob_link_id",
        "penalty": "| tpf penalty_func t0_prt",
        "from_node": "from_node_id from_node_no | from a i inode",
        "node": "node_id via via_node via_node_id via_node_no at_node | thru through b j jnode",
        "to_node": "to_node_id to_node_no | to c k knode",
        "allowed_uses": "allowed_use tsys_set | modes",
        "class": "classes vehicle_class user_class",
        "set": "penalty_set turn_set",
    }
)
NODE_ROLES = _roles(
    {
        "node": "node_id id | osmid n no",
        "x": "| x_coord lon lng long longitude easting",
        "y": "| y_coord lat latitude northing",
        "zone": "zone_id",
        "type": "node_type",
        "centroid": "is_centroid is_centroi",
        "through": "",
    }
)
CANDIDATE_ROLES = _roles(
    {
        **_LINK_IDENTITY,
        "cost": "unit_cost",
        "upper": "upper_bound max_expansion",
        "note": "",
        "step": "",
        "fixed_cost": "setup_cost",
        "new": "",
        "project": "project_id",
        **dict.fromkeys(("kind", "status", "requires", "one_of", "earliest", "latest"), ""),
        "lower": "lower_bound",
    }
)
COUNT_ROLES: Roles = {
    **_roles({**_LINK_IDENTITY, "link": "links link_id | id", "name": "screenline station"}),
    **_roles({"class": "vehicle_class", "scenario": "period", "two_way": "both_directions"}),
    "count": (*LINK_ROLES["count"], "volume"),
    "count_error": ("count_error", "error"),
}
LINK_CHANGE_ROLES: Roles = {
    **_roles({"link": _LINK_IDENTITY["link"], "scenario": ""}),
    **{role: LINK_ROLES[role] for role in ("capacity", "free_flow_time")},
}
