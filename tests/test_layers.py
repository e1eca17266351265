import ast

import pytest

from noisy_ea.locations import PACKAGE

SHARED = {"errors", "interrupt", "setting"}
MAY_IMPORT = {
    "study": {"locations"},
    "simulation": set(),
    "exact": set(),
    "analysis": {"simulation", "exact"},
    "render": {"study", "analysis", "files", "locations", "paper"},
}


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (prefix + alias.name for alias in node.names)


@pytest.mark.parametrize("stage", MAY_IMPORT)
def test_data_flow_one_way_and_simulator_and_solver_share_only_the_setting(stage):
    modules = {name for path in (PACKAGE / stage).glob("*.py") for name in imported_modules(path)}
    ours = {name.split(".")[1] for name in modules if name.startswith("noisy_ea.")}
    assert ours
    assert ours <= {stage} | SHARED | MAY_IMPORT[stage]
