"""Reads `xklt inspect --format json` with plain sympify, and checks it by SymPy's own algebra."""

import json
import subprocess

from sympy import Poly, Rational, Symbol, sympify

RHO, Z = Symbol("rho"), Symbol("z")


def inspect(flags):
    return json.loads(subprocess.check_output(["xklt", "inspect", "--format=json", *flags.split()]))


def check_radicals(transform, given):
    for form, definitions in (("radical", "definitions"), ("real_form", "real_definitions")):
        values = dict(given)
        for name, expression in transform[definitions]:
            assert sympify(name) == Symbol(name), f"SymPy has a meaning for {name}"
            values[Symbol(name)] = sympify(expression).xreplace(values).evalf(60)
        for block in transform["blocks"] + transform["inner_blocks"]:
            polynomial = Poly(sympify(block["polynomial"]).subs(given), Z)
            falling = reversed(polynomial.nroots(n=50, maxsteps=200))
            for root, expected in zip(block["roots"], falling, strict=True):
                assert root[form] or polynomial.degree() > 4
                if root[form]:
                    found = sympify(root[form]).xreplace(values).evalf(60)
                    assert abs(found - expected) < 1e-40, (transform["n"], given, root)


def check_stages(transform):
    """The formulas use no name but those of roots."""
    blocks = transform["blocks"] + transform["inner_blocks"]
    known = {root["name"] for block in blocks for root in block["roots"]}
    known |= {"z", "x", "rho", "first", "last"}
    for matrix in transform["matrices"]:
        angles = [matrix.get("rotation", {}).get(key) for key in ("tan_2phi", "phi")]
        for text in [*matrix.get("row", []), *matrix.get("roots", []), matrix.get("f"), *angles]:
            assert not text or {s.name for s in sympify(text).free_symbols} <= known, text


def check_galois(factor):
    proof = factor["galois"]
    given = {name: proof[name] for name in ("rho", "first", "last") if proof.get(name)}
    _, whole = Poly(sympify(factor["polynomial"]).subs(given), Z).clear_denoms(True)
    n, cycles = whole.degree(), []
    for reduction in proof["reductions"]:
        prime = reduction["prime"]
        ours = [(Poly(text, Z, modulus=prime), 1) for text in reduction["factors"]]
        assert whole.set_modulus(prime).factor_list()[1] == ours, reduction
        cycles.append([part.degree() for part, _ in ours])
        assert sum(cycles[-1]) == n
    assert proof["group"] == f"S{n}"
    assert cycles[0] == [n] and [k for k in cycles[-1] if k % 2 == 0] == [2]
    assert all(n % k for k in range(2, n)) or cycles[1] == [1, n - 1]
    assert n > 6 or not whole.galois_group()[0].is_solvable


def main():
    for flags in ("-n 1-9 --form paper", "-n 1-4 --kind residual"):
        for transform in inspect(flags):
            check_stages(transform)
            for rho in ("-1", "-1/3", "0", "19/20"):
                check_radicals(transform, {RHO: Rational(rho)})
    for rho in ("-1", "0", "1/2", "1"):
        for transform in inspect(f"-n 5-11 --rho {rho}"):
            check_radicals(transform, {RHO: Rational(rho)})
            for block in transform["blocks"]:
                ours = {Poly(factor["polynomial"], Z).monic() for factor in block["factors"]}
                assert ours == {f.monic() for f, _ in Poly(block["polynomial"], Z).factor_list()[1]}
    for transform in inspect("-n 1-5 --kind free --form paper"):
        check_stages(transform)
        check_radicals(transform, {Symbol("first"): Rational(-1, 2), Symbol("last"): 1})
    for transform in inspect("-n 5-9 --ends 2/7,-2/7"):
        check_radicals(transform, {})
    for flags in ("-n 9-16", "-n 9-12 --rho -0.95", "-n 5-8 --kind free"):
        for transform in inspect(flags):
            check_galois(transform["blocks"][0]["factors"][0])


if __name__ == "__main__":
    main()
