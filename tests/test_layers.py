import ast
import sys

import pytest

from noisy_ea.support.locations import PACKAGE
from project import call

SHARED = {"support", "model"}
LIBRARY = {"study", "analysis", "render", "exact", "pipeline"}
MAY_IMPORT = {
    "model": set(),
    "study": set(),
    "simulation": set(),
    "exact": set(),
    "theory": set(),
    "analysis": {"study", "simulation"},
    "render": {"study", "analysis", "simulation"},
    "paper": LIBRARY | {"simulation", "theory"},
    "proofs": LIBRARY | {"paper", "theory"},
    "article": LIBRARY | {"paper", "proofs"},
    "questions": LIBRARY | {"paper", "simulation"},
    "pipeline": LIBRARY | {"simulation"},
    "folder": {"pipeline", "study"},
    "engine": {"folder", "pipeline", "study", "analysis", "render", "simulation"},
    "check": {"analysis", "engine", "folder", "render", "study", "pipeline", "simulation"},
}


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (prefix + alias.name for alias in node.names)


@pytest.mark.parametrize("stage", MAY_IMPORT)
def test_data_flow_one_way_and_simulator_and_solver_share_only_the_setting(stage):
    modules = {name for path in (PACKAGE / stage).rglob("*.py") for name in imported_modules(path)}
    ours = {name.split(".")[1] for name in modules if name.startswith("noisy_ea.")}
    assert ours
    assert ours <= {stage} | SHARED | MAY_IMPORT[stage]


def test_reading_the_workflow_loads_no_compiler_and_the_command_no_library(tmp_path):
    loaded = "import sys, {}; print(*sys.modules)"
    for module, spared in (
        ("noisy_ea.engine.session", "numba"),
        ("noisy_ea.pipeline.steps", "numba"),
        ("noisy_ea.article.steps", "numba"),
        ("noisy_ea.questions.catalogue", "numba"),
        ("noisy_ea.cli", "numpy"),
    ):
        modules = call(sys.executable, "-c", loaded.format(module), cwd=tmp_path).split()
        assert module in modules
        assert not {spared, "matplotlib"} & set(modules)
