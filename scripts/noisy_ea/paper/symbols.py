"""The paper's quantities that several claims use."""

import math

from noisy_ea.model.keys import Selection
from noisy_ea.model.setting import Setting

BOTH: list[Selection] = ["plus", "comma"]
# Population sizes, as formulas for a study: Figure 1's, our threshold, and Lemma 12's least.
FIGURE_1_LAMBDA = "floor(14 * ln(n))"
THRESHOLD_LAMBDA = "-ln(n) / ln(1 - exp(-chi - q))"
LEMMA_12_LAMBDA = "ceil(-2 / ln(1 - exp(-chi - q)) * ln(n))"


def figure1_setting(n: int, selection: Selection = "comma", factor: int = 14) -> Setting:
    return Setting(selection, n, math.floor(factor * math.log(n)), chi=1, q=1)


def combined_rate(chi: float, q: float, n: int) -> float:
    """The r for which mutation followed by noise is one mutation of rate r/n (Section 4)."""
    return chi + q - 2 * q * chi / n


def threshold_constant(clean_copy: float) -> float:
    """The c at which c ln n offspring, each a clean copy with this chance, all fail once in n."""
    return -1 / math.log1p(-clean_copy)


def chance_to_lose(setting: Setting) -> float:
    """β: at most this often, a winner that looks worse than the parent truly is gets accepted."""
    if not setting.parents_compete:
        return 1
    return -math.expm1(setting.n * math.log1p(-setting.q / setting.n))


def lemma12_constant(chi: float, q: float) -> float:
    """The C in λ ≥ C ln n that the proof of Lemma 12 asks for."""
    return 2 * threshold_constant(math.exp(-chi - q))


def lambda_suffices(setting: Setting) -> bool:
    return setting.lam >= lemma12_constant(setting.chi, setting.q) * math.log(setting.n)


def second_term(lam: int) -> float:
    """The bound's second term over n. For λ < e^e, ln ln λ / ln λ is held at its peak."""
    log_lambda = max(math.log(lam), math.e)
    return lam * math.log(log_lambda) / log_lambda


def bound(n: int, lam: int) -> float:
    """Theorem 3's bound over n, with both hidden constants set to 1."""
    return math.log(n) + second_term(lam)


def sharp_form(setting: Setting) -> float:
    """E[T]/n by our own theorem: Theorem 3's two terms, with their constants."""
    r, chi = setting.chi + setting.q, setting.chi
    return math.exp(r) / chi * math.log(setting.n) + r / (2 * chi) * second_term(setting.lam)


def lemma9_jump(lam: int) -> int:
    return int(math.log(lam) / (2 * math.log(math.log(lam))))


def mutated_given(setting: Setting) -> dict[bool, float]:
    """Table 1: the chance that a bit was mutated, given whether it differs after the noise."""
    mutation, noise = setting.chi / setting.n, setting.q / setting.n
    differs = combined_rate(setting.chi, setting.q, setting.n) / setting.n
    return {False: mutation * noise / (1 - differs), True: mutation * (1 - noise) / differs}


def essentials(setting: Setting) -> dict:
    """The columns that tell the paper's settings apart."""
    return {key: setting.columns()[key] for key in ("selection", "n", "lambda", "chi", "q")}
