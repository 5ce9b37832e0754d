from collections.abc import Iterable

# Each round says whether bundles go by target, and whether by class. The machine must have an arc.
# Returns where the arcs of each state start, with their end as the last number, and the arcs.
def shared(
    sources: bytes, arcs: bytes, states: int, identity: int, rounds: Iterable[tuple[bool, bool]]
) -> tuple[bytes, bytes]: ...
