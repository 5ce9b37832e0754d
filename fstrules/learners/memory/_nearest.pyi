import numpy as np
from numpy.typing import NDArray

def classify(
    rows: NDArray[np.int32],
    classes: NDArray[np.int32],
    weights: NDArray[np.int64],
    queries: NDArray[np.int32],
    found: NDArray[np.int32],
    tied: NDArray[np.uint8],
) -> None: ...
