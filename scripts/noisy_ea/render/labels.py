"""Legend entries, such as (1+λ) EA, λ = ⌊14 ln n⌋, in matplotlib's notation."""

import ast

from noisy_ea.render.text import figure_text
from noisy_ea.study.model import Algorithm

ALGORITHMS = {
    "plus": r"$(1+\lambda)$ EA",
    "comma": r"$(1,\lambda)$ EA",
    "one_plus_one": "$(1+1)$ EA",
}
BRACKETS = {"floor": r"\lfloor {}\rfloor", "ceil": r"\lceil {}\rceil", "sqrt": r"\sqrt{{{}}}"}
FUNCTIONS = {"log2": r"\log_2", "log10": r"\log_{10}", "round": r"\mathrm{round}"}
SIGNS = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: r"\cdot ",
    ast.Div: "/",
    ast.USub: "-",
    ast.UAdd: "+",
}
BINDING = {ast.Add: 1, ast.Sub: 1, ast.Mult: 2, ast.Div: 2, ast.Pow: 3}


def algorithm_label(algorithm: Algorithm) -> str:
    """The user's name for it comes first, unless that only repeats what it is."""
    if algorithm.selection == "plus" and algorithm.lam.text == "1":
        kind, label = "one_plus_one", ALGORITHMS["one_plus_one"]
    else:
        kind = algorithm.selection
        label = rf"{ALGORITHMS[kind]}, $\lambda = {mathematics(algorithm.lam.tree)}$"
    if algorithm.name == kind:
        return label
    # matplotlib hides a label that starts with an underscore.
    return f"{' ' * algorithm.name.startswith('_')}{figure_text(algorithm.name)}: {label}"


def mathematics(node: ast.expr, binding: int = 0) -> str:
    """A formula in TeX, in parentheses if it binds less tightly than its surroundings."""
    match node:
        case ast.Call(ast.Name(name), [argument]) if name in BRACKETS:
            return BRACKETS[name].format(mathematics(argument))
        case ast.Call(ast.Name(name), arguments):
            function = FUNCTIONS.get(name, f"\\{name}")
            return f"{function}({', '.join(map(mathematics, arguments))})"
        case ast.BinOp(left, ast.Pow(), right):
            own, shown = 3, f"{mathematics(left, 4)}^{{{mathematics(right)}}}"
        case ast.BinOp(left, op, right):
            own = BINDING[type(op)]
            shown = mathematics(left, own) + SIGNS[type(op)] + mathematics(right, own + 1)
        case ast.UnaryOp(op, operand):
            own, shown = 1, SIGNS[type(op)] + mathematics(operand, 2)
        case _:
            return ast.unparse(node).replace("chi", r"\chi ")
    return f"({shown})" if own < binding else shown
