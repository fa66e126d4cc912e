"""
Metaplectic symplectic ice for SageMath.

Names load on first use, so that importing this package does not start Sage.
"""

from importlib import import_module
from typing import Any

__version__ = "0.4.0"

_NAMES_BY_MODULE = {
    "colored.colored_ice": ["ColoredSymplecticIce"],
    "colored.colored_state": ["ColoredSymplecticIceState"],
    "dirichlet.series": ["MetaplecticDirichletSeries"],
    "dirichlet.type_c": ["MultipleDirichletSeries", "p_part", "prime_power_coefficient"],
    "ice.coefficients": ["IceCoefficients"],
    "ice.both_sides": ["FunctionalEquation"],
    "ice.reflecting": ["ReflectingIceState", "TypeBIce", "TypeDIce"],
    "ice.symplectic": ["SymplecticIce", "SymplecticIceState"],
    "ice.type_a": ["TypeAIce", "TypeAIceState"],
    "tables.any_spins": ["BendWeights", "CrossingWeights", "VertexWeights"],
    "identities.bend_identities": ["check_caduceus", "check_fish", "check_row_change"],
    "identities.case_table": ["YangBaxterCase"],
    "tables.r_matrix": ["RMatrix"],
    "tables.reflecting_bend": ["ReflectingBend"],
    "tables.row_and_bend": ["Bend", "BoltzmannWeights"],
    "identities.yang_baxter": ["check_yang_baxter", "solve_yang_baxter", "yang_baxter_case"],
    "models.model_state": ["VertexModelState"],
    "models.vertex_model": ["VertexModel"],
    "patterns.parents": ["StrictSymplecticPatterns", "SymplecticPatterns"],
    "patterns.element": ["SymplecticPattern"],
    "patterns.strings": ["StringParameter"],
    "proof.theorem": ["WhittakerProof", "prove_whittaker_conjecture"],
    "rings.field": ["GaussSumField"],
    "rings.functions": ["GaussSumFunctionField"],
    "rings.host.wider": ["WiderField"],
    "rings.in_q": ["in_terms_of_q"],
    "rings.laurent": ["exact_quotient", "laurent_ring"],
    "rings.substitution.specialization": ["specialization"],
    "support.limits": ["TooLargeError"],
    "support.results": ["CheckResult"],
    "surveys.cases": ["survey_cases"],
    "surveys.running": ["SurveyResults", "survey"],
    "cover.cover": ["MetaplecticCover"],
    "whittaker.crystal_elements": ["Decorations"],
    "whittaker.integral": ["WhittakerIntegral"],
    "whittaker.principal_series": ["MetaplecticPrincipalSeries"],
    "whittaker.scattering": ["scattering_matrix", "tau1", "tau2"],
    "whittaker.functions": ["demazure_lusztig", "iwahori_whittaker_function", "whittaker_function"],
}
_MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}

__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        module = import_module(f".{_MODULE_OF[name]}", __name__)
    except ModuleNotFoundError as error:
        if error.name not in ("sage", "sage.all"):
            raise
        raise ModuleNotFoundError(
            "this needs SageMath: run it in the Python of your Sage, or get one with "
            "'pip install --only-binary :all: passagemath-standard'",
            name="sage",
        ) from None
    globals()[name] = getattr(module, name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
