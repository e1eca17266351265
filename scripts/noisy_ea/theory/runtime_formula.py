"""One formula for the runtime of the (1+λ) and (1,λ) EA on OneMax under bit-wise noise.

Let r = χ + q and A = e^r/χ. At distance xn, mutation and noise together gain Poisson(rx) bits and
lose Poisson(r(1 − x)). M(x) is the expected best gain among λ offspring, or 0 if all lose, and a
share χ/r of it is real (Lemma 6). Summing 1/drift over all distances gives

    iterations / n  =  A (ln(n/λ) + γ) / λ  +  b(λ),
    b(λ)  =  limit, as ε → 0, of  (r/χ) ∫ from ε to 1/2 of dx / M(x)  +  A ln(λε) / λ.

Nothing here is fitted, and nothing is shared with the solver.
"""

import math
from functools import lru_cache
from itertools import count

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.special import gammaln, pdtrc

from noisy_ea.model.setting import Setting
from noisy_ea.support.errors import InputError

# Beyond this, the chance that an offspring gains one bit and loses none leaves floating point.
LARGEST_RATE = 400
PANELS, (NODES, WEIGHTS) = 100, leggauss(10)


def formula_iterations(setting: Setting) -> float:
    """Return the formula's expected iterations until the optimum is accepted.

    The formula is accurate for a large n and a large enough λ.
    """
    if not has_formula(setting):
        raise InputError(
            "the formula is for the paper's algorithms on OneMax under bit-wise noise, with "
            f"chi + q up to {LARGEST_RATE}, and no start_distance"
        )
    n, lam, chi, q = setting.n, setting.lam, setting.chi, setting.q
    with np.errstate(all="ignore"):
        iterations = n * (first_term(n, lam, chi, q) + second_term(lam, chi, q))
    if not iterations > 0:
        raise InputError("the formula has no positive value here; it needs a larger n or lambda")
    return iterations


def has_formula(setting: Setting) -> bool:
    """Return whether the setting is of the kind that the formula is for."""
    return setting.is_papers_model and setting.chi + setting.q <= LARGEST_RATE


def first_term(n: int, lam: int, chi: float, q: float) -> float:
    """Return A (ln(n/λ) + γ) / λ, the time spent waiting for each of the last n/λ bits."""
    return math.exp(chi + q) / chi * (math.log(n) - math.log(lam) + float(np.euler_gamma)) / lam


@lru_cache(maxsize=1024)
def second_term(lam: int, chi: float, q: float) -> float:
    """Return b(λ), the time before the last n/λ bits, when an iteration gains several bits."""
    r, epsilon = chi + q, math.exp(-25) / lam
    # Gauss's rule over ln x. The panels narrow towards 1/2, where a large λ makes M a staircase.
    edges = math.log(1 / 2) + math.log(2 * epsilon) * np.linspace(1, 0, PANELS + 1) ** 3
    half_widths = np.diff(edges)[:, None] / 2
    x = np.exp(edges[:-1, None] + half_widths * (1 + NODES)).ravel()
    integral = float((half_widths * WEIGHTS).ravel() @ (x / best_gain(x, lam, r)))
    return r / chi * integral + math.exp(r) / chi * math.log(lam * epsilon) / lam


def best_gain(x: np.ndarray, lam: int, r: float) -> np.ndarray:
    """Return M(x), as the sum over k ≥ 1 of the chance that some offspring gains at least k."""
    most = next(k for k in count(2) if lam * pdtrc(k, r) < 1e-16 * min(r, 1))
    loses = _poisson(np.arange(most), r * (1 - x))
    # Summed from the far end, so that the smallest chances keep their digits.
    gains = _poisson(np.arange(2 * most, 0, -1), r * x)
    gains_more_than = gains.cumsum(axis=0)[::-1] + pdtrc(2 * most, r * x)
    nets_more_than = np.array(
        [(loses * gains_more_than[k : k + most]).sum(axis=0) for k in range(most)]
    )
    return -np.expm1(float(lam) * np.log1p(-nets_more_than)).sum(axis=0)


def _poisson(counts: np.ndarray, means: np.ndarray) -> np.ndarray:
    """Return Poisson probabilities, with a row for each count and a column for each mean."""
    return np.exp(counts[:, None] * np.log(means) - means - gammaln(counts + 1)[:, None])
