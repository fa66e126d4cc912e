"""
Spins and colours in LaTeX that pdflatex, MathJax and matplotlib can all set.

A spin is text, so no character of it may act as TeX, Markdown or HTML. A character for which LaTeX
has no command stays as it is, and :func:`for_pdflatex` writes its code point in its place.
"""

import re
import unicodedata
from collections.abc import Hashable

from ..core.boltzmann.labels import sign_and_charge

_COMMANDS = """
    α alpha  β beta  γ gamma  δ delta  ε varepsilon  ϵ epsilon  ζ zeta  η eta  θ theta  ϑ vartheta
    ι iota  κ kappa  λ lambda  μ mu  µ mu  ν nu  ξ xi  π pi  ϖ varpi  ρ rho  ϱ varrho  σ sigma
    ς varsigma  τ tau  υ upsilon  φ varphi  ϕ phi  χ chi  ψ psi  ω omega
    Γ Gamma  Δ Delta  ∆ Delta  Θ Theta  Λ Lambda  Ξ Xi  Π Pi  Σ Sigma  Υ Upsilon  Φ Phi  Ψ Psi  Ω Omega
    ↑ uparrow  ↓ downarrow  ← leftarrow  → rightarrow  ↔ leftrightarrow  ↕ updownarrow
    ↗ nearrow  ↘ searrow  ↙ swarrow  ↖ nwarrow  ⇑ Uparrow  ⇓ Downarrow  ⇐ Leftarrow  ⇒ Rightarrow
    ± pm  ∓ mp  × times  ÷ div  · cdot  ⋅ cdot  • bullet  ● bullet  ∘ circ  ○ bigcirc  ⋆ star  ★ star
    ⊕ oplus  ⊖ ominus  ⊗ otimes  ⊙ odot  ∅ emptyset  ∞ infty  ∧ wedge  ∨ vee  ¬ neg  ⊥ bot  ⊤ top
    ≤ leq  ≥ geq  ≠ neq  † dagger  ℓ ell  ∂ partial  ⟨ langle  ⟩ rangle
    ♠ spadesuit  ♡ heartsuit  ♢ diamondsuit  ♣ clubsuit  ~ sim  \\ backslash  | vert  * ast
""".split()  # noqa: SIM905
_SYMBOLS = {
    **{x: f"\\{name} " for x, name in zip(_COMMANDS[::2], _COMMANDS[1::2], strict=True)},
    **{x: "\\" + x for x in "_%#$&{} "},
    # In braces these open no HTML tag and no Markdown link.
    **{x: f"{{{x}}}" for x in "<>]"},
    # The Greek letters that look like Latin ones have no commands.
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
    **{x: f"{{}}_{{{k}}}" for x, k in zip("₀₁₂₃₄₅₆₇₈₉₊₋", "0123456789+-", strict=True)},
    **{x: f"{{}}^{{{k}}}" for x, k in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-", strict=True)},
    **dict.fromkeys("'′", r"{}^{\prime}"),
    **{'"': r'\mathtt{"}', "^": r"\hat{\ }", "`": r"\grave{\ }"},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0305\u0306\u0307\u0308\u030c",
        ("grave", "acute", "hat", "tilde", "bar", "bar", "breve", "dot", "ddot", "check"),
        strict=True,
    )
)


def code_point(character: str) -> str:
    """Write a character that cannot be set by its number, as in U+4E0A."""
    return rf"\mathtt{{U{{+}}{ord(character):04X}}}"


def for_pdflatex(tex: str) -> str:
    """Replace the characters that would stop pdflatex."""
    return re.sub(r"[^\x00-\x7f]", lambda match: code_point(match[0]), tex)


def text_latex(text: str) -> str:
    """Write any text, letter by letter."""
    letters: list[str] = []
    for character in unicodedata.normalize("NFC", text):
        parts = unicodedata.normalize("NFD", character)
        is_accented = all(x.isascii() or x in _SYMBOLS or x in _ACCENTS for x in parts)
        for x in parts if is_accented else character:
            if x in _ACCENTS and letters:
                letters[-1] = f"\\{_ACCENTS[x]}{{{letters[-1]}}}"
            else:
                letters.append(_SYMBOLS.get(x, x if x.isprintable() else code_point(x)))
    tex = "".join(letters) or r"\ "
    has_latin = re.search("[A-Za-z]", re.sub(r"\\[A-Za-z]+", "", tex))
    return (r"\mathrm" if has_latin else "") + f"{{{tex}}}"


def edge_latex(spin: Hashable) -> str:
    """Write any spin."""
    if decorated := sign_and_charge(spin):
        return f"{{{decorated[0]}}}{decorated[1]}"
    if isinstance(spin, tuple):
        return f"({','.join(map(edge_latex, spin))})"
    return text_latex(str(spin))


def barred_latex(number: int) -> str:
    """Write a row or a colour, with a bar for a minus sign."""
    return str(number) if number > 0 else rf"\overline{{{-number}}}"


def barred_text(number: int) -> str:
    """Write a row or a colour, with ``~`` for its bar."""
    return str(number) if number > 0 else f"{-number}~"
