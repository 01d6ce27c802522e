"""Real programs, each a function from a case to the recorder that watched it run."""

import ctypes
import subprocess
from contextlib import suppress
from ctypes import POINTER, c_double, c_size_t, c_void_p
from ctypes.util import find_library
from functools import partial

import nlopt
import numpy as np
from scipy import optimize

from algol_port import minimize
from algol_port.oracle import Recorder

LIMIT = 600


def scipy(method, case, exact=False, **options):
    recorder = Recorder(case.fun, case.jac if exact else None)
    options |= {"maxiter": 100} if method == "BFGS" else {"maxfev": LIMIT}
    with np.errstate(all="ignore"):
        optimize.minimize(
            recorder, case.x0, method=method, jac=case.jac if exact else None, options=options
        )
    return recorder


def nlopt_simplex(case):
    recorder, solver = Recorder(case.fun), nlopt.opt(nlopt.LN_NELDERMEAD, len(case.x0))
    solver.set_min_objective(lambda x, _: recorder(x))
    solver.set_xtol_rel(1e-8)
    solver.set_maxeval(LIMIT)
    with suppress(nlopt.RoundoffLimited):
        solver.optimize(case.x0)
    return recorder


def listing(method, case, **options):
    jac = case.jac if method.startswith("flepomin") else None
    recorder = Recorder(case.fun, jac)
    minimize(recorder, case.x0, method, "idiomatic", jac=jac, options={"maxfev": LIMIT, **options})
    return recorder


# R asks for each value and gradient through a pipe.
R_SCRIPT = """
pipe <- file("stdin", "r")
ask <- function(what) function(x) {
    cat(what, sprintf("%%a", x), "\\n"); flush(stdout())
    scan(text = readLines(pipe, 1), quiet = TRUE)
}
x0 <- c(%s); fun <- ask("fun"); jac <- ask("jac")
invisible(%s)
"""


def in_r(call, case):
    recorder = Recorder(case.fun, case.jac if "jac" in call else None)
    start = ", ".join(x.hex() for x in case.x0)
    command = ["Rscript", "-e", R_SCRIPT % (start, call)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, text=True, **pipes) as r:
        for what, *cells in map(str.split, r.stdout):
            x = np.array([*map(float.fromhex, cells)])
            answer = [recorder(x)] if what == "fun" else case.jac(x)
            print(*map(float.hex, answer), file=r.stdin, flush=True)
    return recorder


def gsl_simplex(case):
    gsl, recorder, n = ctypes.CDLL(find_library("gsl")), Recorder(case.fun), len(case.x0)
    gsl.gsl_vector_alloc.restype = gsl.gsl_multimin_fminimizer_alloc.restype = c_void_p
    gsl.gsl_vector_ptr.restype = POINTER(c_double)
    gsl.gsl_multimin_fminimizer_size.restype = c_double

    def contents(vector):
        return np.ctypeslib.as_array(gsl.gsl_vector_ptr(c_void_p(vector), c_size_t(0)), (n,))

    x, steps = (gsl.gsl_vector_alloc(c_size_t(n)) for _ in range(2))
    contents(x)[:], contents(steps)[:] = case.x0, 1
    fun = ctypes.CFUNCTYPE(c_double, c_void_p, c_void_p)(lambda x, _: recorder(contents(x)))
    function = (c_void_p * 3)(ctypes.cast(fun, c_void_p), n, None)
    kind = c_void_p.in_dll(gsl, "gsl_multimin_fminimizer_nmsimplex2")
    solver = c_void_p(gsl.gsl_multimin_fminimizer_alloc(kind, c_size_t(n)))
    gsl.gsl_multimin_fminimizer_set(solver, function, c_void_p(x), c_void_p(steps))
    while len(recorder.evaluations) < LIMIT and gsl.gsl_multimin_fminimizer_size(solver) > 1e-8:
        gsl.gsl_multimin_fminimizer_iterate(solver)
    return recorder


IN_PYTHON = {
    "SciPy Nelder-Mead": ("simplex", partial(scipy, "Nelder-Mead")),
    "SciPy Nelder-Mead, adaptive": ("simplex", partial(scipy, "Nelder-Mead", adaptive=True)),
    "NLopt Nelder-Mead": ("simplex", nlopt_simplex),
    "SciPy Powell": ("pow64", partial(scipy, "Powell")),
    "SciPy BFGS": ("flepomin", partial(scipy, "BFGS", exact=True)),
    "SciPy BFGS, differences": ("flepomin", partial(scipy, "BFGS")),
}
LISTINGS = {
    method.upper(): (method, partial(listing, method))
    for method in ("simplex", "pow64", "flepomin", "flepomin-modified")
}
INSTALLED_APART = {
    "GSL nmsimplex2": ("simplex", gsl_simplex),
    "R Nelder-Mead": ("simplex", partial(in_r, "optim(x0, fun)")),
    "pracma's AS 47": (
        "simplex",
        partial(in_r, "pracma::nelder_mead(fun, x0, adapt = FALSE, maxfeval = 1000)"),
    ),
    "R BFGS": ("flepomin", partial(in_r, "optim(x0, fun, jac, method = 'BFGS')")),
    "R BFGS, differences": ("flepomin", partial(in_r, "optim(x0, fun, method = 'BFGS')")),
    "pracma's DFP": ("flepomin", partial(in_r, "pracma::fletcher_powell(x0, fun, jac, 60)")),
}
