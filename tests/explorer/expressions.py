"""Everything that an explorer may compute, for checking both of its programs against SymPy."""

import sympy as sp

from spanbook.explorer import Explorer, Readout, Slider

# Names that JavaScript, Python or the helpers reserve must still be usable.
x, n, i, j = sp.Symbol(r"\lambda"), sp.Symbol("sum"), *sp.symbols("in for")
fibonacci = sp.Function("new")

EXPRESSIONS = {
    "powers": 1 / sp.sqrt(x**2 + 1) - (x**2) ** sp.Rational(1, 3) / (2 * n) + (-1) ** n * x**n,
    "floats": sp.Float(0.1234567890123456) * x + sp.pi * sp.E,
    "circular": sp.cot(x) ** 2 + sp.sec(x) / sp.csc(x) + sp.atan2(x, n) + sp.sinc(x),
    "hyperbolic": sp.coth(x) + sp.sech(x) * sp.csch(x) + sp.asinh(x) + sp.log(sp.cosh(x)),
    "rounding": sp.floor(x) + sp.ceiling(x / 3) + 1 / (1 + sp.Mod(x + 1, n + 1)) + abs(x),
    "extremes": sp.Min(x, n, 2) * sp.Max(x, -1) + sp.sign(x),
    "steps": sp.Heaviside(x) + sp.KroneckerDelta(n, 2) + sp.SingularityFunction(x, 1, 2),
    "gamma": sp.gamma(x) + sp.factorial(n),
    "large_gamma": sp.gamma(40 * abs(x)) / sp.gamma(40 * abs(x) + sp.S.Half),
    "sums": x / sp.Sum(sp.Sum(x**j / i, (j, 0, i)) + 1, (i, 1, n)) ** 2,
    "double_sum": sp.Sum(i * j + x, (j, 1, i), (i, 1, n)),
    "branches": 2 * sp.Piecewise((x, (x > 0) & ((n > 3) | sp.Eq(n, 2))), (n, ~(x > 0)), (7, True)),
    "recurrence": fibonacci(10 * n),
}
POINTS = [{x.name: at, n.name: count} for at, count in [(-2.5, 1), (0.3, 2), (1.7, 3), (3.9, 5)]]


def every_function():
    earlier = fibonacci(i - 1) + fibonacci(i - 2)
    return Explorer(
        "functions",
        controls=[
            Slider(x, "x", "", -4, 4, step=0.1, value=0.3),
            Slider(n, "n", "", 1, 5, step=1, value=2),
        ],
        define={fibonacci(i): sp.Piecewise((i, i < 2), (earlier, True))},
        readouts=[Readout(name, name, each) for name, each in EXPRESSIONS.items()],
        panels=[],
    )


def exact(name, point):
    values = {symbol: sp.Rational(str(point[symbol.name])) for symbol in (x, n)}
    return float(EXPRESSIONS[name].subs(values).replace(fibonacci, sp.fibonacci).doit())
