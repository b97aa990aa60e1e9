"""SymPy's expressions, as text for glint's parser. SymPy is never imported here."""
import re
import sys
from typing import Any

from ._result import Error

_NAME = re.compile(r"[^\W\d][\w']*")
_RENAMED = {"Abs": "abs", "Max": "max", "Min": "min", "Mod": "mod", "ceiling": "ceil"}


def is_expression(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def is_matrix(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.MatrixBase)


def with_unit_named(x: Any) -> Any:
    """The imaginary unit becomes the symbol i."""
    sympy = sys.modules["sympy"]
    return x.xreplace({sympy.I: sympy.Symbol("i")})


def printed(x: Any) -> str:
    """Functions keep their names, so that the parser alone says which of them exist."""
    sympy = sys.modules["sympy"]
    if isinstance(x, sympy.Equality):
        return f"{printed(x.lhs)}={printed(x.rhs)}"
    if isinstance(x, (sympy.core.relational.Relational, sympy.And, sympy.Or, sympy.Not)):
        return _condition(x)
    if isinstance(x, sympy.Symbol) and not x.is_Dummy and _NAME.fullmatch(x.name):
        return str(x.name)
    if x.is_Rational or x is sympy.pi:
        return str(x)
    if x is sympy.E:
        return "exp(1)"
    if x.is_Float and sympy.Float(float(x))._mpf_ == x._mpf_ and x._prec <= 53:
        return repr(float(x))
    if x.is_Float or x.is_NumberSymbol:
        return str(x.evalf(80))  # the parser keeps 256 bits
    if x.is_Add:
        return "+".join(map(printed, x.args))
    if x.is_Mul or x.is_Pow:
        return ("1" + "".join(map(_factor, sympy.Mul.make_args(x)))).removeprefix("1*")
    if isinstance(x, sympy.Piecewise) and x.args[-1].cond is sympy.true:
        choices = "".join(f"if({_condition(c)},{printed(value)}," for value, c in x.args[:-1])
        return choices + printed(x.args[-1].expr) + ")" * (len(x.args) - 1)
    if isinstance(x, sympy.Heaviside):  # SymPy's has a value of its own at 0
        return printed(x.rewrite(sympy.Piecewise))
    if (isinstance(x, (sympy.Function, sympy.Max, sympy.Min))
            and not isinstance(x, sympy.core.function.AppliedUndef)
            and all(isinstance(argument, sympy.Expr) for argument in x.args)):
        name = type(x).__name__
        return f"{_RENAMED.get(name, name)}({','.join(map(printed, x.args))})"
    raise Error(f"SymPy's {type(x).__name__} '{str(x)[:60]}' cannot be read; an expression has "
                "finite real numbers, plainly named symbols, arithmetic and elementary functions")


def _condition(x: Any) -> str:
    sympy = sys.modules["sympy"]
    if isinstance(x, (sympy.And, sympy.Or)):
        return ("&" if isinstance(x, sympy.And) else "|").join(f"({_condition(c)})" for c in x.args)
    if isinstance(x, sympy.Not):
        return f"({_condition(x.args[0])})==0"
    return f"{printed(x.lhs)}{x.rel_op}{printed(x.rhs)}" if x.is_Relational else printed(x)


def _operand(x: Any) -> str:
    bare = x.is_Symbol or x.is_Function or (x.is_Integer and x >= 0)
    return printed(x) if bare else f"({printed(x)})"


def _factor(x: Any) -> str:
    """With its operator in front."""
    if not x.is_Pow:
        return f"*{_operand(x)}"
    operator, power = ("/", -x.exp) if x.exp.is_Rational and x.exp < 0 else ("*", x.exp)
    if power.is_Rational and 2 * power == 1:
        return f"{operator}sqrt({printed(x.base)})"
    return operator + _operand(x.base) + ("" if power == 1 else f"^{_operand(power)}")
