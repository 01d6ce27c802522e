"""A search by parabolas that never lets go of its lowest point."""

import math
from bisect import insort

from algol_port.idiomatic.parabola import Found, Line, ParabolicSearch, Sample, Triple, vertex

MOST_FITS = 100


def refine(search: ParabolicSearch, line: Line, triple: Triple, must_move: bool) -> Found:
    """Fit each parabola to the lowest sample and its neighbours."""
    samples = sorted(set(triple))
    for _ in range(MOST_FITS):
        best = min(samples, key=lambda sample: (sample.f, abs(sample.t)))
        first = max(0, min(samples.index(best) - 1, len(samples) - 3))
        near = samples[first : first + 3]
        fit = vertex(*near) if len(near) == 3 else None
        if fit and not (math.isfinite(fit[0]) and 0 < fit[1] < math.inf):
            fit = None
        if fit and not must_move and search.is_close(line, fit[0], best):
            return line.finish(best, math.sqrt(fit[1]))
        new = next_sample(search, line, samples, best, fit[0] if fit else None)
        if new is None:
            return line.finish(best, math.sqrt(fit[1]) if fit else 1.0)
        insort(samples, new)
        must_move = False
    return line.finish(best)


def next_sample(
    search: ParabolicSearch, line: Line, samples: list[Sample], best: Sample, t: float | None
) -> Sample | None:
    """Try the vertex t or, if there is none, go further downhill. None if there is nothing new."""
    if any(t == sample.t for sample in samples):
        return None
    if t is not None and samples[0].t < t < samples[-1].t:
        return search.sample(line, t)
    if best not in (samples[0], samples[-1]):
        return None
    neighbour = samples[1] if best == samples[0] else samples[-2]
    if neighbour.f == best.f:
        return None
    if t is None:
        return search.stride(line, neighbour, best)
    return search.extrapolate(line, neighbour, best, t)
