"""Arrays of doubles, and how a user's numbers become one."""

import reprlib
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]


def doubles(value: object, what: str) -> Vector:
    """A fresh array of doubles. NumPy alone would take None for NaN, and "1" for 1."""
    if hasattr(value, "toarray"):  # a sparse matrix
        value = value.toarray()
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O":
            array = np.array([item + 0.0 for item in array.flat]).reshape(array.shape)
        if array.dtype.kind in "biuf":
            return np.array(array, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{what} must be made of real numbers, not {reprlib.repr(value)}")


def shaped(value: object, shape: tuple[int, ...], what: str) -> Vector:
    """As `doubles`, in this shape. Axes of length 1 may be missing, or extra."""
    array = doubles(value, what)
    if array.shape == shape:
        return array
    if [k for k in array.shape if k != 1] != [k for k in shape if k != 1]:
        wanted = f"have shape {shape}" if shape else "be one number"
        raise ValueError(f"{what} must {wanted}, but has shape {array.shape}")
    return array.reshape(shape)
