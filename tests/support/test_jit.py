"""Machine code is reused, and never stale."""

import sys

import pytest

from project import call

pytestmark = pytest.mark.slow

SCALED = """\
from noisy_ea.support import jit
@jit.entry()
def scaled(x): return {factor} * x
{meanwhile}
print(scaled(4), len(scaled.stats.cache_hits))
"""


@pytest.fixture
def answer(tmp_path):
    """The result, and how often the cache gave the code."""

    def answer(factor, meanwhile="", **variables):
        (tmp_path / "scaled.py").write_text(SCALED.format(factor=factor, meanwhile=meanwhile))
        command = sys.executable, "scaled.py"
        return call(*command, cwd=tmp_path, NUMBA_CACHE_DIR="cache", **variables).split()

    return answer


def test_a_cache_that_was_cut_short_is_compiled_again(answer, tmp_path):
    answer(2)
    (path,) = tmp_path.rglob("*.nbc")
    path.write_bytes(path.read_bytes()[:50])
    assert [answer(2), answer(2)] == [["8", "0"], ["8", "1"]]


def test_a_write_that_failed_leaves_no_old_code_under_the_new_name(answer, tmp_path):
    limit = (
        "import os, resource\n"
        "if 'FULL' in os.environ: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
    )
    assert answer(2, limit) == ["8", "0"]
    assert answer(3, limit, FULL="yes") == ["12", "0"]
    assert answer(3, limit) == ["12", "0"]


def test_code_for_another_processor_is_not_taken(answer):
    answer(2)
    assert [answer(2, NUMBA_CPU_NAME="generic"), answer(2)] == [["8", "0"], ["8", "1"]]
