# cython: boundscheck=False, wraparound=False, cdivision=True
"""Exact nearest neighbours under weighted overlap, by branch and bound over sorted rows."""

from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t

import numpy as np

# So few rows are quicker to compare one by one than to split.
cdef enum:
    FEW = 6

cdef struct Search:
    const int32_t* rows
    const int32_t* columns  # the same values, a feature at a time
    const int32_t* run_ends  # by feature and row: the first later row that differs up to there
    const int64_t* weights
    const int32_t* query
    Py_ssize_t size
    Py_ssize_t width
    int64_t distance  # of the nearest so far
    int32_t* nearest
    Py_ssize_t count


cdef inline void compare(Search* s, Py_ssize_t row, Py_ssize_t level, int64_t distance) noexcept nogil:
    cdef const int32_t* values = s.rows + row * s.width
    cdef Py_ssize_t feature
    for feature in range(level, s.width):
        distance += s.weights[feature] * (values[feature] != s.query[feature])
    if distance < s.distance:
        s.distance, s.count = distance, 0
    if distance == s.distance:
        s.nearest[s.count] = row
        s.count += 1


cdef void descend(
    Search* s, Py_ssize_t first, Py_ssize_t end, Py_ssize_t level, int64_t distance
) noexcept nogil:
    """Search rows that agree with each other on all features before `level`."""
    cdef Py_ssize_t row, half, length = end - first, match = first
    if level == s.width or length <= FEW:
        for row in range(first, end):
            compare(s, row, level, distance)
        return
    cdef const int32_t* column = s.columns + level * s.size
    cdef const int32_t* run_ends = s.run_ends + level * s.size
    cdef int32_t value = s.query[level]
    while length > 1:
        half = length // 2
        match += half * (column[match + half - 1] < value)
        length -= half
    # The matching branch goes first: it gives the tightest bound.
    if column[match] == value:
        descend(s, match, run_ends[match], level + 1, distance)
    distance += s.weights[level]
    row = first
    while row < end and distance <= s.distance:
        if column[row] != value:
            descend(s, row, run_ends[row], level + 1, distance)
        row = run_ends[row]


def _run_ends(columns):
    size = columns.shape[1]
    differs = np.logical_or.accumulate(columns[:, 1:] != columns[:, : size - 1])
    ends = np.full(columns.shape, size, np.int32)
    ends[:, : size - 1] = np.where(differs, np.arange(1, size, dtype=np.int32), size)
    return np.ascontiguousarray(np.minimum.accumulate(ends[:, ::-1], axis=1)[:, ::-1])


def classify(
    const int32_t[:, ::1] rows,
    const int32_t[::1] classes,
    const int64_t[::1] weights,
    const int32_t[:, ::1] queries,
    int32_t[::1] found,
    uint8_t[::1] tied,
):
    """Fill in each query's majority class (the lowest, on a tie) and whether there was a tie."""
    if not (
        0 < rows.shape[0] == classes.shape[0]
        and 0 < rows.shape[1] == weights.shape[0] == queries.shape[1]
        and queries.shape[0] == found.shape[0] == tied.shape[0]
        and np.min(classes) >= 0
    ):
        raise ValueError("the instances, classes, weights and queries do not fit together")
    transposed = np.ascontiguousarray(np.asarray(rows).T)
    cdef const int32_t[:, ::1] columns = transposed
    cdef const int32_t[:, ::1] run_ends = _run_ends(transposed)
    cdef int32_t[::1] nearest = np.empty(rows.shape[0], np.int32)
    cdef int32_t[::1] votes = np.zeros(np.max(classes) + 1, np.int32)
    cdef Search s
    s.rows, s.columns, s.run_ends = &rows[0, 0], &columns[0, 0], &run_ends[0, 0]
    s.weights, s.nearest = &weights[0], &nearest[0]
    s.size, s.width = rows.shape[0], rows.shape[1]
    cdef Py_ssize_t query, place
    cdef int32_t voted, most
    with nogil:
        for query in range(queries.shape[0]):
            s.query, s.distance, s.count = &queries[query, 0], INT64_MAX, 0
            descend(&s, 0, s.size, 0, 0)
            for place in range(s.count):
                votes[classes[nearest[place]]] += 1
            most = 0
            for place in range(s.count):
                voted = classes[nearest[place]]
                if votes[voted] > most:
                    most, found[query], tied[query] = votes[voted], voted, False
                elif votes[voted] == most:
                    found[query], tied[query] = min(voted, found[query]), True
                votes[voted] = 0
