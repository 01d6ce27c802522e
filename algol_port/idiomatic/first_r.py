"""Fiacco and McCormick's two rules for SUMT's first r. In both, p is Σ 1/c."""

import math

import numpy as np

from algol_port.idiomatic.penalty import Mask
from algol_port.result import Evaluation


def first_r(rule: str, at: Evaluation, equality: Mask) -> float:
    """The rule's value, or 1 where it has none that is positive."""
    assert at.g is not None
    assert at.jacobian is not None
    c, normals = at.c[~equality], at.jacobian[~equality]
    p_gradient = -(1 / c**2) @ normals
    if rule == "gradient":
        # The r that makes the gradient of f + rp shortest.
        r = -(at.g @ p_gradient) / (p_gradient @ p_gradient)
    else:
        # The r that makes f + rp nearest to its minimum, as p's Hessian predicts it. The Hessian
        # leaves out the constraints' own curvature, which counts for little near the boundary.
        hessian = normals.T @ (2 * normals / c[:, None] ** 3)
        if not np.isfinite(hessian).all():
            return 1.0
        inverse = np.linalg.pinv(hessian, hermitian=True)
        r = np.sqrt((at.g @ inverse @ at.g) / (p_gradient @ inverse @ p_gradient))
    return float(r) if 0 < r < math.inf else 1.0
