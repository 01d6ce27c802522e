"""Run as a program: print each place where a 37-bit run calculates outside the format.

`Icl1900` is a float, so two plain floats that meet would use 53 bits without complaint. This
reloads the ports, their drivers and the problems with a check around every operation and call.
"""

import ast
import builtins
import sys
from importlib.machinery import SourceFileLoader
from pathlib import Path

WATCHED = ("faithful", "problems")
PLANTED = ("Z = 3 * (FA - FB)", "Z = 3 * (float(FA) / 3 * 3 - FB)")
escapes, visited = set(), set()


class Wrap(ast.NodeTransformer):
    def __init__(self, name):
        self.name = name

    def wrap(self, node):
        if ast.unparse(node) == "2 * pi":  # a constant, and doubling commutes with its rounding
            return node
        place = ast.Constant(f"{self.name}:{node.lineno}")
        return ast.Call(ast.Name("_watch", ast.Load()), [self.generic_visit(node), place], [])

    visit_BinOp = visit_Call = wrap  # noqa: N815


def install(plant):
    ordinary = SourceFileLoader.get_code

    def get_code(loader, name):
        path = Path(loader.path)
        if not name.startswith(tuple(f"algol_port.{folder}." for folder in WATCHED)):
            return ordinary(loader, name)
        text = path.read_text("utf-8")
        tree = Wrap(path.name).visit(ast.parse(text.replace(*PLANTED) if plant else text))
        return compile(ast.fix_missing_locations(tree), path, "exec")

    SourceFileLoader.get_code = get_code
    builtins._watch = lambda value, place: value


def main():
    install(plant="--plant" in sys.argv)
    from algol_port import minimize
    from algol_port.arithmetic.icl1900 import Icl1900
    from algol_port.problems import PROBLEMS

    def watch(value, place):
        if isinstance(value, float):
            visited.add(place.partition(":")[0])
            if type(value) is not Icl1900 and float(Icl1900(value)) != value:
                escapes.add(place)
        return value

    def run(method, name, **options):
        p = PROBLEMS[name]
        given = {"jac": p.jac, "constraints": p.constraints, "options": options}
        minimize(p.fun, p.x0, method, "faithful", arithmetic="icl1900", **given)

    builtins._watch = watch
    for name, problem in PROBLEMS.items():
        run("powcon" if problem.constraints else "flepomin", name, maxfev=12)
    if "--plant" not in sys.argv:
        for method in ("simplex", "pow64", "flepomin", "flepomin-modified"):
            run(method, "rosenbrock")
            run(method, "powell-quartic", maxfev=250)
        run("pow64", "rosenbrock", icon=2, iprint=1)
        run("flepomin", "rosenbrock", h=[[0.1, 0.01], [0.01, 0.3]])
        for method in ("powcon", "optkov", "sumt"):
            run(method, "fiacco-mccormick", maxfev=250)
            run(method, "powell-equality", maxfev=100, warm_start=True)
        for method in ("powcon", "optkov"):
            run(method, "fiacco-mccormick", inner="pow64", maxfev=250)
    print("visited", *sorted(visited))
    print("escapes", *sorted(escapes))


if __name__ == "__main__":
    main()
