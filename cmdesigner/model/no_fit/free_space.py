"""What rectangles, given as rows of left, bottom, right and top, cover of a floor and leave of it."""

import numpy as np


def _free_spans(boxes: np.ndarray, top: float) -> np.ndarray:
    """The stretches of y from 0 to `top` between boxes that are sorted by their bottoms; some are negative."""
    return np.minimum(np.append(boxes[:, 1], top), top) - np.maximum.accumulate(np.append(0, boxes[:, 3]))


def covered_area(boxes: np.ndarray) -> float:
    boxes, top = boxes[np.argsort(boxes[:, 1])], boxes[:, 3].max()
    edges = np.unique(boxes[:, ::2])
    free = [_free_spans(boxes[(boxes[:, 0] <= x) & (x < boxes[:, 2])], top).clip(0).sum() for x in edges[:-1]]
    return float(np.diff(edges) @ (top - np.array(free)))


def has_spot(length: float, width: float, boxes: np.ndarray, room: np.ndarray) -> bool:
    """Whether that size fits somewhere in `room`, between boxes that are sorted by their bottoms."""
    # Pushed to the left, a machine that fits touches the wall or an obstacle.
    lefts = np.unique(np.append(boxes[:, 2].clip(0), 0))
    return any(
        _free_spans(boxes[(boxes[:, 0] < left + length) & (left < boxes[:, 2])], room[1]).max() >= width
        for left in lefts[lefts + length <= room[0]]
    )
