"""Compute the paper's constants and bounds, which several of our checks share.

The symbols are the paper's: n bits, λ offspring, mutation rate χ/n and noise rate q/n.
"""

import math

from noisy_ea.model.keys import Selection
from noisy_ea.model.setting import Setting

BOTH: list[Selection] = ["plus", "comma"]
# Population sizes, as formulas for a study: Figure 1's, our threshold, and Lemma 12's least.
FIGURE_1_LAMBDA = "floor(14 * ln(n))"
THRESHOLD_LAMBDA = "-ln(n) / ln(1 - exp(-chi - q))"
LEMMA_12_LAMBDA = "ceil(-2 / ln(1 - exp(-chi - q)) * ln(n))"


def figure1_setting(n: int, selection: Selection = "comma", factor: int = 14) -> Setting:
    """Return Figure 1's setting at this size: χ = q = 1, and λ = ⌊factor · ln n⌋."""
    return Setting(selection, n, math.floor(factor * math.log(n)), chi=1, q=1)


def combined_rate(chi: float, q: float, n: int) -> float:
    """Return the r for which mutation followed by noise is one mutation of rate r/n (Section 4)."""
    return chi + q - 2 * q * chi / n


def threshold_constant(clean_copy: float) -> float:
    """Return the c for which c ln n offspring include no clean copy once in n iterations.

    A clean copy is an offspring that looks exactly like its parent, and `clean_copy` is the chance
    that one offspring is.
    """
    return -1 / math.log1p(-clean_copy)


def chance_to_lose(setting: Setting) -> float:
    """Return β, a bound on the chance that an offspring with an apparent loss is accepted."""
    if not setting.parents_compete:
        return 1
    return -math.expm1(setting.n * math.log1p(-setting.q / setting.n))


def lemma12_constant(chi: float, q: float) -> float:
    """Return the C in the condition λ ≥ C ln n that the proof of Lemma 12 needs."""
    return 2 * threshold_constant(math.exp(-chi - q))


def lambda_suffices(setting: Setting) -> bool:
    """Return whether the setting has as many offspring as Theorem 3 asks for."""
    return setting.lam >= lemma12_constant(setting.chi, setting.q) * math.log(setting.n)


def second_term(lam: int) -> float:
    """Return λ ln ln λ / ln λ, which is the second term of Theorem 3's bound divided by n.

    For λ < e^e the fraction would shrink or turn negative, so it keeps its largest value there.
    """
    log_lambda = max(math.log(lam), math.e)
    return lam * math.log(log_lambda) / log_lambda


def bound(n: int, lam: int) -> float:
    """Return Theorem 3's bound divided by n, with both hidden constants set to 1."""
    return math.log(n) + second_term(lam)


def sharp_form(setting: Setting) -> float:
    """Return the mean evaluations that our Theorem A predicts, divided by n.

    That theorem has the two terms of Theorem 3's bound, each with its constant.
    """
    r, chi = setting.chi + setting.q, setting.chi
    return math.exp(r) / chi * math.log(setting.n) + r / (2 * chi) * second_term(setting.lam)


def lemma9_jump(lam: int) -> int:
    """Return the number of bits that Lemma 9 expects the best offspring to gain."""
    return int(math.log(lam) / (2 * math.log(math.log(lam))))


def mutated_given(setting: Setting) -> dict[bool, float]:
    """Return the chance that a bit was mutated, by whether it looks flipped under noise.

    These are the entries of the paper's Table 1.
    """
    mutation, noise = setting.chi / setting.n, setting.q / setting.n
    differs = combined_rate(setting.chi, setting.q, setting.n) / setting.n
    return {False: mutation * noise / (1 - differs), True: mutation * (1 - noise) / differs}


def essentials(setting: Setting) -> dict:
    """Return the selection, n, λ, χ and q of a setting, as columns for a table."""
    return {key: setting.columns()[key] for key in ("selection", "n", "lambda", "chi", "q")}
