"""Local changes to a mesh: splitting long edges on flat faces, and removing the slivers that cuts leave."""

from collections import defaultdict

import numpy as np

from ...geometry.vectors import Array


def side_lengths(vertices: Array, faces: Array) -> Array:
    """(n, 3): side k runs from corner k to corner k + 1."""
    corners = vertices[faces]
    return np.asarray(np.linalg.norm(np.roll(corners, -1, axis=1) - corners, axis=2))


def heights(vertices: Array, faces: Array) -> Array:
    """Of each triangle, over its longest side."""
    a, b, c = vertices[faces].swapaxes(0, 1)
    longest = np.maximum(side_lengths(vertices, faces).max(axis=1), 1e-300)
    return np.asarray(np.linalg.norm(np.cross(b - a, c - a), axis=1) / longest)


def split_long_edges(vertices: Array, faces: Array, limit: float) -> tuple[Array, Array]:
    """Halves edges until none is over the limit. The surface does not move."""
    done = []
    while len(faces):
        long = side_lengths(vertices, faces) > limit * (1 + 1e-12)
        done.append(faces[~long.any(axis=1)])
        faces, long = faces[long.any(axis=1)], long[long.any(axis=1)]
        edges, first = np.unique(_keys(faces)[long]), len(vertices)
        vertices = np.vstack([vertices, (vertices[edges >> 32] + vertices[edges & 0xFFFFFFFF]) / 2])
        for _ in range(3 if len(edges) else 0):  # each pass cuts a triangle across its longest marked side
            keys = _keys(faces)
            place = np.searchsorted(edges, keys).clip(max=len(edges) - 1)
            marked = np.where(edges[place] == keys, side_lengths(vertices, faces), 0)
            rows = np.flatnonzero(marked.any(axis=1))
            k = marked[rows].argmax(axis=1)
            a, b, c = (faces[rows, (k + step) % 3] for step in range(3))
            middle = first + place[rows, k]
            faces[rows] = np.column_stack([a, middle, c])
            faces = np.vstack([faces, np.column_stack([middle, b, c])])
    return vertices, np.vstack(done)


def _keys(faces: Array) -> Array:
    following = np.roll(faces, -1, axis=1)
    return np.asarray(np.minimum(faces, following) << 32 | np.maximum(faces, following))


def without_slivers(vertices: Array, faces: Array, thin: float) -> tuple[Array, Array]:
    """Rids a closed mesh of triangles lower than `thin`; the surface moves by no more than about that.

    A needle loses its short side; a cap has its long side turned to the neighbour's apex.
    """
    faces = faces.copy()
    for _ in range(50):
        bad = np.flatnonzero(heights(vertices, faces) < thin)
        if not len(bad):
            break
        around: dict[int, list[int]] = defaultdict(list)
        for row in np.flatnonzero(np.isin(faces, faces[bad]).any(axis=1)).tolist():
            for vertex in faces[row]:
                around[vertex].append(row)
        touched: set[int] = set()
        for row, sides in zip(bad.tolist(), side_lengths(vertices, faces[bad]), strict=True):
            if touched.isdisjoint(faces[row]) and faces[row, 0] >= 0:
                if sides.min() < 2 * thin:
                    touched |= _collapse(faces, around, *np.roll(faces[row], -sides.argmin())[:2])
                if touched.isdisjoint(faces[row]) and faces[row, 0] >= 0:
                    touched |= _flip(vertices, faces, around, row, int(sides.argmax()), touched)
        faces = faces[faces[:, 0] >= 0]
        if not touched:
            break
    # Readers take a normal from the two sides at the first corner, which is surest at the widest angle.
    first = side_lengths(vertices, faces).argmax(axis=1) + 2
    faces = np.take_along_axis(faces, (first[:, None] + np.arange(3)) % 3, axis=1)
    used, faces = np.unique(faces, return_inverse=True)
    return vertices[used], faces.reshape(-1, 3)


def _collapse(faces: Array, around: dict[int, list[int]], keep: int, drop: int) -> set[int]:
    near_keep, near_drop = set(faces[around[keep]].ravel()), set(faces[around[drop]].ravel())
    if len(near_keep & near_drop) != 4:  # any more shared neighbours would pinch the surface
        return set()
    for row in around[drop]:
        faces[row] = -1 if keep in faces[row] else np.where(faces[row] == drop, keep, faces[row])
    return near_keep | near_drop


def _flip(
    vertices: Array, faces: Array, around: dict[int, list[int]], row: int, side: int, touched: set[int]
) -> set[int]:
    a, b, c = np.roll(faces[row], -side)
    other = next(k for k in around[a] if k != row and b in faces[k])
    d = int(faces[other].sum() - a - b)
    new = np.array([(c, a, d), (c, d, b)])
    if (
        d in touched
        or d in faces[around[c]]
        or heights(vertices, new).min() <= heights(vertices, faces[[row, other]]).min()
    ):
        return set()
    faces[[row, other]] = new
    return {a, b, c, d}
