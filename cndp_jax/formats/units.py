"""Units of length, speed and time."""


def _by_spelling(sizes: dict[str, float]) -> dict[str, float]:
    return {name: size for names, size in sizes.items() for name in names.split()}


METRES = _by_spelling(
    {
        "m meter meters metre metres": 1.0,
        "km kilometer kilometers kilometre kilometres": 1000.0,
        "ft foot feet": 0.3048,
        "mi mile miles": 1609.344,
    }
)
METRES_PER_HOUR = _by_spelling(
    {"kph kmh kmph km/h km/hr": 1000.0, "mph mi/h": 1609.344, "m/s mps": 3600.0}
)
# As messages offer them:
LENGTH_UNITS, SPEED_UNITS = '"m", "km", "foot" or "mile"', '"km/h", "mph" or "m/s"'
SECONDS = _by_spelling({"s sec second": 1.0, "min minute": 60.0, "h hour": 3600.0})


def unit_key(spelling: str) -> str:
    return spelling.strip().casefold()
