"""Paves a Minibex model with Codac, and answers in the format of our own binaries.

usage: run_codac.py MODEL PRECISION

Codac does not read Minibex, so this reads the part that the paving benchmarks use: scalar
variables with numeric bounds, and one inequality in each constraint.
"""

import ast
import operator
import re
import sys
import time

import codac

OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
FUNCTIONS = {name: getattr(codac, name) for name in "sqrt exp sin cos tan asin acos atan abs".split()}
FUNCTIONS["ln"] = codac.log


def expression(node, variables):
    def convert(child):
        return expression(child, variables)

    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name) if name in variables:
            return variables[name]
        case ast.UnaryOp(ast.USub(), operand):
            return -convert(operand)
        case ast.BinOp(base, ast.Pow(), ast.Constant(2)):
            return codac.sqr(convert(base))
        case ast.BinOp(base, ast.Pow(), exponent):
            return convert(base) ** convert(exponent)
        case ast.BinOp(left, sign, right) if type(sign) in OPERATORS:
            return OPERATORS[type(sign)](convert(left), convert(right))
        case ast.Call(ast.Name(name), [argument]) if name in FUNCTIONS:
            return FUNCTIONS[name](convert(argument))
    sys.exit(f"cannot give `{ast.unparse(node)}` to Codac")


def constraint(text, variables):
    """Gives an expression and the range that it must lie in."""
    match ast.parse(" ".join(text.replace("^", "**").split()), mode="eval").body:
        case ast.Compare(left, [ast.LtE() | ast.Lt()], [right]):
            allowed = [-codac.oo, 0]
        case ast.Compare(left, [ast.GtE() | ast.Gt()], [right]):
            allowed = [0, codac.oo]
        case _:
            sys.exit(f"expected one inequality in `{text}`")
    return expression(left, variables) - expression(right, variables), allowed


def statements(section):
    return [statement.strip() for statement in section.split(";") if statement.strip()]


def read_model(path):
    """Gives the domain and a separator for the constraints."""
    with open(path, encoding="utf-8-sig", errors="replace") as file:
        text = re.sub(r"//.*", "", file.read())
    sections = re.fullmatch(r"\s*variables\b(.*)\bconstraints\b(.*)\bend\s*", text, re.I | re.S)
    if not sections:
        sys.exit("expected only the sections `Variables` and `Constraints`")
    declarations = [re.fullmatch(r"(\w+)\s+in\s*\[(.*),(.*)\]", line) for line in statements(sections[1])]
    if not all(declarations):
        sys.exit("expected every variable as `name in [lo, hi]`")
    vector = codac.VectorVar(len(declarations))
    variables = {found[1]: vector[index] for index, found in enumerate(declarations)}
    outputs, ranges = zip(*(constraint(line, variables) for line in statements(sections[2])))
    function = codac.AnalyticFunction([vector], codac.vec(*outputs))
    domain = codac.IntervalVector([[float(found[2]), float(found[3])] for found in declarations])
    return domain, codac.SepInverse(function, codac.IntervalVector(list(ranges)))


def main(path, precision):
    domain, separator = read_model(path)
    start = time.perf_counter()
    paving = codac.pave(domain, separator, float(precision))
    print("seconds", time.perf_counter() - start)
    print("complete true")
    for name, selection in ("inner", codac.PavingInOut.inner), ("boundary", codac.PavingInOut.bound):
        boxes = paving.boxes(selection)
        print(f"{name}_boxes", len(boxes))
        print(f"{name}_volume", sum(box.volume() for box in boxes))


if __name__ == "__main__":
    main(*sys.argv[1:])
