"""A search by parabolas that never lets go of its lowest point."""

import math

from algol_port.idiomatic.parabola import Line, ParabolicSearch, Sample, Triple, vertex

MOST_FITS = 100
NO_VERTEX = math.nan, math.nan  # close to nothing and within no reach, so the search strides on


def refine(search: ParabolicSearch, line: Line, triple: Triple, must_move: bool) -> Sample:
    """Fit each parabola to the lowest sample and its neighbours."""
    a, b, c = in_order(*triple)
    for _ in range(MOST_FITS):
        best = b if a.f >= b.f <= c.f else a if a.f <= c.f else c
        t, flatness = vertex(a, b, c) or NO_VERTEX
        if not must_move and search.is_close(line, t, best):
            break
        if a.t < t < c.t and t != b.t:
            new = search.sample(line, t)
        elif best is b or t in (a.t, b.t, c.t):
            break  # a plateau, or nothing new to try
        else:
            new = search.extrapolate(line, b, best, t)
        a, b, c = around_lowest(a, b, c, new)
        must_move = False
    if best.t != line.t:
        line.move_to(best.t)
    if 0 < flatness < math.inf:
        line.rescale(flatness)
    return best


def in_order(a: Sample, b: Sample, c: Sample) -> Triple:
    """Along the line. This is `sorted`, but quicker."""
    if b.t < a.t:
        a, b = b, a
    return (a, b, c) if b.t <= c.t else (a, c, b) if a.t <= c.t else (c, a, b)


def around_lowest(a: Sample, b: Sample, c: Sample, new: Sample) -> Triple:
    """The lowest of the four and its neighbours, in their order along the line."""
    if new.t < b.t:
        first, second, third, fourth = (new, a, b, c) if new.t < a.t else (a, new, b, c)
    else:
        first, second, third, fourth = (a, b, new, c) if new.t < c.t else (a, b, c, new)
    if min(first.f, second.f) <= min(third.f, fourth.f):
        return first, second, third
    return second, third, fourth
