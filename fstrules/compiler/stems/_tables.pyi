from collections.abc import Mapping, Sequence

class TableStates:
    def __init__(
        self,
        tests: Mapping[str, object],
        edits: Sequence[Mapping[str, object]],
        labels: Sequence[int],
        markers: Sequence[int],
        most_nodes: int,
        most_states: int,
    ) -> None: ...
    # The state and the cost of entering it.
    def entry(self, open: Sequence[int], edits: Sequence[int]) -> tuple[int, int] | None: ...
    # Its nodes and states so far.
    def size(self) -> int: ...
    # The number of states, each arc's source, and each arc's input, output, cost and target.
    def arrays(self) -> tuple[int, bytes, bytes]: ...
