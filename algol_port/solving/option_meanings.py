"""A few words on each option, for `algol-port list`."""

from algol_port.core.methods import METHODS

MEANINGS = {
    "stl": "the first simplex's step in each variable",
    "a": "the factor of a reflection",
    "b": "the factor of a contraction",
    "c": "the factor of an expansion",
    "criter": "stop when the spread of the values is below this",
    "colimit": "limit on COUNT",
    "e": "the accuracy wanted in each variable",
    "escale": "a step changes a variable by at most escale × e",
    "maxit": "limit on evaluations, tested between iterations",
    "iprint": "1 prints after each line, 2 after each iteration",
    "icon": "2 checks the answer by a second run",
    "eps": "stop when the direction and the step are shorter than this",
    "limit": "limit on FLEPOMIN's iterations",
    "h": "a first H, whole or packed",
    "loadh": "start from the unit matrix, unless h is given",
    "kept_step": "for n iterations, try the last step's length in place of 1",
    "inner": "the method that minimises each penalty: flepomin or pow64",
    "inner_eps": "the inner method's tolerance",
    "warm_start": "keep H from one loop to the next",
    "ratio": "how much a shift must cut the worst residual",
    "sigma": "the first weight of each constraint",
    "theta": "the first shift of each constraint",
    "cut_gradient": "put the Heaviside factor in the derivative too",
    "step": "the first fall of the level XK",
    "tangent": "false uses Morrison's parameter alone",
    "bl": "with bu, a lower bound on the optimum, to skip phase I",
    "bu": "with bl, an upper bound",
    "r": "the barrier's first weight, or a rule for it: gradient or hessian",
    "dd": "divides a step that leaves the region, in the line search of 1971",
    "extrapolate": "start each loop from a point extrapolated in √r",
    "tol": "another name for the method's tolerance: criter, e or eps",
    "maxfev": "hard limit on evaluations",
    "corrections": "which corrections the corrected version makes",
    "variations": "any other variations, by name",
}
IN_SUMT = {"ratio": "the whole number that divides r", "inner": "only flepomin will serve"}


def meaning(method: str, option: str) -> str:
    if option == "eps" and METHODS[method].constrained:
        return "the outer loop's tolerance"
    return (MEANINGS | IN_SUMT if method == "sumt" else MEANINGS).get(option, "")
