"""The one error type that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. Each of `faults` names where, and the cause."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)


def require_kind(name: str, value: object, kind: type, advice: str) -> None:
    if not isinstance(value, kind):
        raise InputError(
            f"{name} must be a {kind.__name__}, not this {type(value).__name__}; {advice}"
        )
