"""Solves a polynomial Minibex model with msolve or PHCpack, and answers in the format of our own binaries.

usage: run_algebraic.py msolve|phcpack PROGRAM MODEL SECONDS

It reads scalar variables with numeric bounds, and one equation in each constraint. The peers search
all of space, so roots outside the bounds are left out of the answer.
"""

import ast
import re
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from fractions import Fraction
from functools import reduce
from math import lcm
from pathlib import Path

# The sorted numbers of a monomial's variables, and its coefficient.
Polynomial = dict[tuple[int, ...], Fraction]
Root = list[float]

# PHCpack proves nothing: a root counts as real if its imaginary parts and its last correction are below this.
TOLERANCE: float = 1e-8


def plus(a: Polynomial, b: Polynomial, sign: int) -> Polynomial:
    return {monomial: a.get(monomial, 0) + sign * b.get(monomial, 0) for monomial in a | b}


def times(a: Polynomial, b: Polynomial) -> Polynomial:
    product: Polynomial = defaultdict(Fraction)
    for left, x in a.items():
        for right, y in b.items():
            product[tuple(sorted(left + right))] += x * y
    return product


def expand(node: ast.expr, names: list[str]) -> Polynomial:
    match node:
        case ast.Constant(value):
            return {(): Fraction(str(value))}
        case ast.Name(name) if name in names:
            return {(names.index(name),): Fraction(1)}
        case ast.UnaryOp(ast.USub(), operand):
            return plus({}, expand(operand, names), -1)
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
            return plus(expand(left, names), expand(right, names), 1 if isinstance(sign, ast.Add) else -1)
        case ast.BinOp(left, ast.Mult(), right):
            return times(expand(left, names), expand(right, names))
        case ast.BinOp(left, ast.Div(), ast.Constant(divisor)):
            return times(expand(left, names), {(): 1 / Fraction(str(divisor))})
        case ast.BinOp(base, ast.Pow(), ast.Constant(int(exponent))):
            return reduce(times, [expand(base, names)] * exponent, {(): Fraction(1)})
    sys.exit(f"`{ast.unparse(node)}` is no polynomial")


def spell(polynomial: Polynomial) -> str:
    """With whole coefficients, and the variables x0, x1 and so on."""
    scale: int = lcm(*(coefficient.denominator for coefficient in polynomial.values()))
    return "".join(
        f"{int(coefficient * scale):+}" + "".join(f"*x{each}^{monomial.count(each)}" for each in sorted(set(monomial)))
        for monomial, coefficient in polynomial.items()
        if coefficient
    ).lstrip("+")


def read_model(path: str) -> tuple[list[tuple[float, float]], list[str]]:
    """Gives the domain and the equations' left sides."""
    text: str = re.sub(r"//.*", "", Path(path).read_text(encoding="utf-8-sig"))
    sections = re.fullmatch(r"\s*variables\b(.*)\bconstraints\b(.*)\bend\s*", text, re.I | re.S)
    if not sections:
        sys.exit("expected only the sections `Variables` and `Constraints`")
    declared, stated = (["".join(each.split()) for each in part.split(";") if each.strip()] for part in sections.groups())
    found = [re.fullmatch(r"(\w+)in\[(.*),(.*)\]", each.replace("oo", "inf")) for each in declared]
    if not all(found) or not all(re.fullmatch(r"[^<>=]+=[^=]+", each) for each in stated):
        sys.exit("expected every variable as `name in [lo, hi]`, and only equations")
    names: list[str] = [each[1] for each in found]
    residuals = (ast.parse("({})-({})".format(*each.replace("^", "**").split("=")), mode="eval") for each in stated)
    return [(float(each[2]), float(each[3])) for each in found], [spell(expand(each.body, names)) for each in residuals]


def roots_of_msolve(answer: str) -> list[Root]:
    fractions: str = re.sub(r"(-?\d+)\s*/\s*2\^(\d+)", lambda each: repr(int(each[1]) / 2 ** int(each[2])), answer)
    match ast.literal_eval(fractions.strip().rstrip(":")):
        case [-1]:
            return []
        case [0, [_, roots]]:
            return [[lower for lower, _ in root] for root in roots]
    sys.exit("msolve finds infinitely many complex roots")


def roots_of_phcpack(answer: str) -> list[Root]:
    roots: list[Root] = []
    for block, error in re.findall(r"the solution for t :(.*?)== err :\s*(\S+)", answer, re.S):
        entries = sorted((int(at), float(real), float(imaginary)) for at, real, imaginary in re.findall(r"x(\d+) :\s*(\S+)\s+(\S+)", block))
        if float(error) < TOLERANCE and all(abs(imaginary) < TOLERANCE for _, _, imaginary in entries):
            roots.append([real for _, real, _ in entries])
    return roots


def main(peer: str, program: str, path: str, limit: str) -> None:
    domain, equations = read_model(path)
    with tempfile.TemporaryDirectory() as folder:
        given, answer = Path(folder, "system"), Path(folder, "answer")
        if peer == "msolve":
            given.write_text(",".join(f"x{each}" for each in range(len(domain))) + "\n0\n" + ",\n".join(equations) + "\n")
            command: list[str | Path] = [program, "-t", "1", "-f", given, "-o", answer]
        else:
            given.write_text(f"{len(equations)}\n" + "".join(f"{each};\n" for each in equations))
            command = [program, "-b", given, answer]
        start: float = time.perf_counter()
        try:
            subprocess.run(command, check=True, capture_output=True, timeout=float(limit))
        except subprocess.TimeoutExpired:
            return print("complete false")
        print("seconds", time.perf_counter() - start)
        # PHCpack adds the roots to the file that it was given.
        roots: list[Root] = roots_of_msolve(answer.read_text()) if peer == "msolve" else roots_of_phcpack(given.read_text())
    print("complete true")
    for root in roots:
        if all(lo - TOLERANCE <= value <= hi + TOLERANCE for value, (lo, hi) in zip(root, domain)):
            print("box Unique", *(f"{value} {value}" for value in root))


if __name__ == "__main__":
    main(*sys.argv[1:])
