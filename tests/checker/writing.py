"""Random expressions and derivations, written in varied styles without the checker's help."""

import math
import random
import re
from dataclasses import dataclass, replace

import sympy as sp

SPELLINGS = {
    "q": ["q"],
    "L": ["L"],
    "l": ["l"],
    "E": ["E"],
    "I": ["I"],
    "N": ["N"],
    "S": ["S"],
    "a": ["a", "{a}"],
    "gamma": [r"\gamma", "γ"],
    "lambda": [r"\lambda", "λ"],
    "P_1": ["P_1", "P_{1}"],
    "P_2": ["P_2", "P_{2}"],
    "M_max": [r"M_{\max}", r"M_\text{max}", r"M_{\mathrm{max}}", "M_{max}"],
    "theta_A": [r"\theta_A", r"\theta_{A}"],
}
FUNCTIONS = {"sin": sp.sin, "cos": sp.cos, "tanh": sp.tanh, "cosh": sp.cosh, "exp": sp.exp}
# Functions of x that a chain treats as symbols: each one's spellings and its derivative.
SHAPES = {
    "sin": ([r"\sin(k x)", r"\sin\left(kx\right)"], "k * cos"),
    "cos": ([r"\cos(k x)", r"\cos{(kx)}"], "-k * sin"),
    "sinh": ([r"\sinh(k x)", r"\sinh\bigl(kx\bigr)"], "k * cosh"),
    "cosh": ([r"\cosh(k x)", r"\cosh[kx]"], "k * sinh"),
    "root": ([r"\sqrt{k^2 + x^2}"], "x / root"),
}
FAMILIES = {"trigonometric": ("sin", "cos"), "hyperbolic": ("sinh", "cosh"), "roots": ("root",)}
WRITTEN = SPELLINGS | {name: spellings for name, (spellings, _) in SHAPES.items()}
SLIPS = ("sign", "factor", "power", "digits", "symbol", "term")


def symbol(name):
    return sp.Symbol(name, real=True)


def brackets(rng, text):
    pairs = [("(", ")"), (r"\left(", r"\right)"), (r"\bigl[", r"\bigr]"), (r"\left\{", r"\right\}")]
    return f" {text} ".join(rng.choice(pairs))


def fraction(rng, above, below):
    return rng.choice(
        [r"\frac{%s}{%s}", r"\dfrac{%s}{%s}", r"\tfrac{%s}{%s}", r"{%s \over %s}"]
    ) % (above, below)


def expression(rng, depth, names=tuple(SPELLINGS)):
    """LaTeX that can stand as a factor, and what it means."""
    if depth == 0:
        name = rng.choice(names)
        return rng.choice(SPELLINGS.get(name, [name])), symbol(name)
    (a, u), (b, v) = (expression(rng, rng.randrange(depth), names) for _ in range(2))
    x, n = symbol("x"), rng.randint(2, 4)
    d = rng.choice(["d", r"\mathrm{d}", r"\text{d}", r"{\rm d}"])
    match rng.randrange(12):
        case 0:
            return brackets(rng, f"{a} + {b}"), u + v
        case 1:
            return brackets(rng, f"-{n}{a} + {n}.5 {b}"), -n * u + sp.Rational(2 * n + 1, 2) * v
        case 2:
            return brackets(rng, a + rng.choice([" ", r"\,", r" \cdot ", r" \times "]) + b), u * v
        case 3:
            return fraction(rng, a, f"{n} {b}"), u / (n * v)
        case 4:
            return brackets(rng, f"{a}/{n}{b}"), u / (n * v)
        case 5:
            return brackets(rng, a) + rng.choice([f"^{n}", f"^{{{n}}}"]), u**n
        case 6:
            return (
                (rf"\sqrt{{{a}}}", sp.sqrt(u)) if n < 3 else (rf"\sqrt[{n}]{{{a}}}", sp.root(u, n))
            )
        case 7:
            name = rng.choice(list(FUNCTIONS))
            return brackets(rng, rf"\{name}^{n} {brackets(rng, a)}"), FUNCTIONS[name](u) ** n
        case 8:
            text = rf"\int_{{{n}}}^{{{b}}} {a} x^{n} \,{d}x"
            return brackets(rng, text), u * (v ** (n + 1) - n ** (n + 1)) / (n + 1)
        case 9:
            text = rf"\left.\frac{{{d}^2}}{{{d}x^2}} {brackets(rng, f'{a} x^{n}')}\right|_{{x={b}}}"
            return brackets(rng, text), (u * x**n).diff(x, 2).subs(x, v)
        case 10:
            return brackets(rng, rf"\sum_{{k=1}}^{n} k^2 {a}"), u * sum(k * k for k in range(n + 1))
    return brackets(rng, rf"\left[{a} x^{n}\right]_0^{{{b}}}"), u * v**n


@dataclass(frozen=True)
class Term:
    """A signed fraction of whole numbers times powers of symbols."""

    above: int
    below: int
    powers: tuple

    def written(self, rng):
        def factors(number, sign):
            found = [str(number)] * (number != 1)
            for name, power in self.powers:
                if power * sign > 0:
                    spelt = rng.choice(WRITTEN.get(name, [name]))
                    found.append(spelt + f"^{{{abs(power)}}}" * (abs(power) > 1))
            return " ".join(found)

        above, below = factors(abs(self.above), 1) or "1", factors(self.below, -1)
        return ("- " if self.above < 0 else "+ ") + (
            fraction(rng, above, below) if below else above
        )


def terms(value):
    found = []
    for term in sp.Add.make_args(sp.expand(value)):
        number, rest = term.as_coeff_Mul()
        powers = sorted((str(s), int(p)) for s, p in rest.as_powers_dict().items() if s != 1)
        found.append(Term(number.p, number.q, tuple(powers)))
    return found


def written(rng, found):
    return " ".join(term.written(rng) for term in found).removeprefix("+ ") or "0"


def slip(rng, found, kind, names):
    """The terms with one slip in them, or None if this kind does not fit."""
    place = rng.randrange(len(found))
    term, powers = found[place], dict(found[place].powers)
    name = rng.choice(sorted(powers)) if powers else None
    digits = str(term.below)
    if kind == "sign":
        term = replace(term, above=-term.above)
    elif kind == "factor":
        term = replace(
            term, **{key: getattr(term, key) * 2 for key in [rng.choice(["above", "below"])]}
        )
    elif kind == "power" and name:
        powers[name] += 1 if powers[name] > 0 else -1
    elif kind == "digits" and len(digits) > 1 and digits[1] not in ("0", digits[0]):
        term = replace(term, below=int(digits[1] + digits[0] + digits[2:]))
    elif kind == "symbol" and name in SHAPES:
        others = [other for pair in FAMILIES.values() if name in pair for other in pair]
        if not (others := sorted(set(others) - set(powers))):
            return None
        powers[others[0]] = powers.pop(name)
    elif kind == "symbol" and name and (others := sorted(set(names) - set(powers))):
        powers[rng.choice(others)] = powers.pop(name)
    elif kind == "term" and len(found) > 1:
        return found[:place] + found[place + 1 :]
    else:
        return None
    return [*found[:place], replace(term, powers=tuple(powers.items())), *found[place + 1 :]]


def value(found):
    return sum(
        sp.Rational(t.above, t.below) * sp.Mul(*(symbol(n) ** p for n, p in t.powers))
        for t in found
    )


def slope(found):
    """The derivative by x, by the chain rule."""
    names = {name: symbol(name) for name in ("k", "x", *SHAPES)}
    rates = {"x": 1} | {name: sp.sympify(rule, names) for name, (_, rule) in SHAPES.items()}
    return sum(found.diff(names[name]) * rate for name, rate in rates.items())


def numbers(seed, kind=None):
    """A formula worked out with units and rounded, as `chain` returns it."""
    rng = random.Random(seed)
    q, span, modulus = rng.randint(11, 99) / 2, rng.randint(7, 25) / 2, rng.choice([11, 30, 210])
    inertia = rng.randint(1000, 90000)
    formula, result, units = rng.choice(
        [
            (r"\frac{qL^2}{8}", q * span**2 / 8, ("kN m", "N m", "kN")),
            (r"\frac{3qL}{8}", 3 * q * span / 8, ("kN", "N", "kN m")),
            (r"\sqrt[4]{I}", inertia**0.25, ("cm", "mm", "cm^2")),
            (
                r"\frac{5qL^4}{384EI}",
                5e5 * q * span**4 / (384 * modulus * inertia),
                ("mm", "m", "mm^2"),
            ),
            (
                r"\frac{\pi^2 EI}{L^2}",
                math.pi**2 * modulus * inertia / span**2 / 100,
                ("kN", "MN", "kN/m"),
            ),
        ]
    )

    def rounded(value):
        return f"{value:.{max(2 - math.floor(math.log10(value)), 0)}f}"

    true = rounded(result)
    swapped = re.sub(r"^([1-9])(\.?)([1-9])", r"\3\2\1", true)
    wrong = {
        "sign": (f"-{true}", 0),
        "factor": (rounded(2 * result), 0),
        "digits": (swapped, 0),
        "symbol": (true, 1),
        "power": (true, 2),
    }.get(kind, (true, 0))
    truth, last = (rf"{value}\,\mathrm{{{units[unit]}}}" for value, unit in ((true, 0), wrong))
    if kind and last == truth:
        return None
    lines = [
        rf"q = {q}\,\text{{kN/m}}, \quad L = {span}\,\text{{m}}",
        rf"E = \SI{{{modulus}}}{{GPa}}, \quad I = {inertia}\ \mathrm{{cm}}^4",
        f"U = {formula} = {last}",
    ]
    return "\n".join(f"$${line}$$" for line in lines), 3, truth


def chain(seed, kind=None, family="polynomial"):
    """A beam calculation as Markdown. With a slip, also its line and the side as it should be.

    Each line is worked from the one before, so a slip is carried on.
    """
    if family == "units":
        return numbers(seed, kind)
    rng = random.Random(seed)
    load, span, other, stiffness = rng.sample(sorted(SPELLINGS), 4)
    q, length, a, b, x = map(symbol, (load, span, other, stiffness, "x"))
    shapes = [x, length - x, x - a, length + 2 * x, a * x / length, 3 * length - 2 * x]
    factors = rng.sample(shapes, rng.randint(2, 3))
    scale = q / (rng.choice([2, 4, 6, 12, 24]) * b)
    spans = rng.choice(SPELLINGS[span])
    if family in FAMILIES:
        waves = [symbol(name) for name in FAMILIES[family]]
        factors = [factors[0], rng.choice([*waves, sum(waves), 3 * waves[0] - 2 * waves[-1]])]
    product = " ".join(brackets(rng, written(rng, terms(each))) for each in factors)
    first = f"{written(rng, terms(scale))} {product}"
    if family == "polynomial" and rng.random() < 0.5:
        lines = [rf"U &= \int_0^{{{spans}}} {first} \,dx"]
        steps = [
            (rf"\int_0^{{{spans}}} \left( %s \right) \mathrm{{d}}x", lambda v: v),
            (rf"\left[ %s \right]_0^{{{spans}}}", lambda v: sp.Poly(v, x).integrate().as_expr()),
            ("%s", lambda v: v.subs(x, length) - v.subs(x, 0)),
        ]
    else:
        lines = [rf"U &= \frac{{d^2}}{{dx^2}} \left( x {first} \right)"]
        steps = [
            (r"\frac{d^2}{dx^2} \left( %s \right)", lambda v: x * v),
            (r"\frac{\partial}{\partial x} \left( %s \right)", slope),
            ("%s", slope),
        ]
    current, wrong, truth = scale * sp.Mul(*factors), rng.randrange(3), None
    for place, (frame, work) in enumerate(steps):
        found = terms(work(current))
        if kind and place == wrong:
            slipped = slip(rng, found, kind, (load, span, other, stiffness))
            if not slipped:
                return None
            outcomes = [value(found), value(slipped)]
            for _, later in steps[place + 1 :]:
                outcomes = [later(each) for each in outcomes]
            if sp.expand(outcomes[0] - outcomes[1]) == 0 or 0 in outcomes:
                return None  # The slip is in a term that differentiation removes.
            truth, found = frame % written(rng, found), slipped
        lines.append("&= " + frame % written(rng, found))
        current = value(found)
    text = "$$\n\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}\n$$"
    return text, wrong + 4, truth
