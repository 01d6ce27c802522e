"""The rules in which sound programs differ from the listings, and the programs that have them."""

from typing import NamedTuple

from algol_port import listings


class Rule(NamedTuple):
    says: str
    statement: str  # how the line of the listing begins, where the rule would go
    programs: str = ""


RULES = {
    "expansion-beats-reflection": Rule(
        "An expansion is kept only if it beats the reflection, not merely the best vertex",
        "'IF' Y2<Y[L]",
        "SciPy, NLopt, R, AS 47, Numerical Recipes",
    ),
    "no-second-worst": Rule(
        "Any reflection that is not a new best is followed by a contraction",
        "'IF' Y1>X2",
        "R",
    ),
    "stale-value": Rule(
        "An outside contraction must beat the reflection, not the old worst value",
        "'IF' Y3>Y[H]",
        "SciPy, NLopt, GSL, R, AS 47, Numerical Recipes",
    ),
    "keep-reflection": Rule(
        "After a failed outside contraction the reflection is kept, with no shrink",
        "'IF' Y3>Y[H]",
        "R, AS 47",
    ),
    "shrink-old-simplex": Rule(
        "After a failed outside contraction the old worst vertex is shrunk, not its reflection",
        "L2:",
        "SciPy, NLopt",
    ),
    "shrink-skips-best": Rule(
        "A shrink does not evaluate the best vertex again",
        "P[I,J]:=(P[I,J]+P[L,J])/2",
        "SciPy, NLopt, GSL, R, MINIM, Numerical Recipes",
    ),
    "other-factors": Rule(
        "The factors are not the usual 1, 2, 0.5 and 0.5", "A:=READ", "SciPy with adaptive=True"
    ),
    "probes": Rule(
        "The stopping test evaluates the best point, the centroid or steps along the axes",
        "CHECK:",
        "AS 47, MINIM",
    ),
    "new-simplex": Rule("It starts again with a new simplex at the best point", "CHECK:", "AS 47"),
    "dfp": Rule(
        "H is updated by the DFP formula", "H[K]:=H[K]+SIGMA", "FLEPOMIN, IBM's FMFP, pracma"
    ),
    "bfgs": Rule("H is updated by the BFGS formula", "H[K]:=H[K]+SIGMA", "SciPy, R"),
    "fletcher-switch": Rule(
        "H is updated by BFGS when sigma.gamma >= gamma.H.gamma, and otherwise by DFP",
        "H[K]:=H[K]+SIGMA",
        "FLEPOMIN MODIFIED",
    ),
    "scaled-h": Rule("The first H is a multiple of the unit matrix", "H[K]:=1"),
    "diagonal-h": Rule("The first H is some other diagonal matrix", "H[K]:=1", "R with parscale"),
    "sizing": Rule(
        "H is scaled up before an update when sigma.gamma > gamma.H.gamma",
        "GHG:=DOT",
        "the corrected version",
    ),
    "restarts": Rule("Now and then H is set back to its first value", "H[K]:=1", "R"),
    "skipped-updates": Rule(
        "H is left alone after a step that does not lower f, or has sigma.gamma <= 0", "'IF' SG=0"
    ),
    "other-directions": Rule(
        "The first directions are not the axes in order", "W[K]:=ABS(E[I])", "SciPy with direc"
    ),
    "step-from-last-sweep": Rule(
        "A sweep's step is measured from the end of the sweep before, so it takes in the search"
        " along a new direction",
        "W[IXP]:=X[I,1];",
        "SciPy, Numerical Recipes",
    ),
    "last-fills-gap": Rule(
        "The last direction moves into the place of the one that goes",
        "L87:",
        "SciPy, Numerical Recipes",
    ),
}


def describe(name: str, listing: str) -> str:
    says, statement, programs = RULES[name]
    lines = enumerate(listings.source(listing).splitlines(), 1)
    line = next(number for number, text in lines if statement in text)
    shared = f" As in {programs}." if programs else ""
    return f"{name}: {says} (line {line} of {listing}.alg).{shared}"
