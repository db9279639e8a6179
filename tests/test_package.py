"""The public surface, the direction of imports, and life without extras."""

import ast
import dataclasses
import graphlib
import inspect
import subprocess
import sys

import numpy as np
import pytest

import rsplit
from rsplit.cli.main import _parser
from tests.support import R_FILES, ROOT

LAYERS = ["base", "tables", "plan", "views", "core", "ports", "verify", "cli"]
MADE_BY_RSPLIT = (rsplit.Fold, rsplit.Splits, rsplit.Comparison, rsplit.Translation)


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters]))


def surface():
    for name in rsplit.__all__:
        public = getattr(rsplit, name)
        if inspect.isclass(public) and issubclass(public, Exception):
            yield f"{name}({public.__base__.__name__})"
            continue
        yield name + ("" if public in MADE_BY_RSPLIT else signature(public))
        if inspect.isclass(public):
            fields = dataclasses.fields(public) if dataclasses.is_dataclass(public) else ()
            for member in sorted({*dir(public), *(field.name for field in fields)}):
                value = getattr(public, member, None)
                if not member.startswith("_"):
                    yield f"{name}.{member}{signature(value) if callable(value) else ''}"
    for command, parser in _parser()._subparsers._group_actions[0].choices.items():
        options = (action.option_strings[-1:] or [action.dest] for action in parser._actions)
        yield f"rsplit {command} {' '.join(option for (option,) in options)}"


def test_every_public_name_signature_and_flag_is_as_released(file_regression):
    file_regression.check("\n".join(surface()) + "\n", basename="public_api")


def test_unknown_names_are_attribute_errors_and_known_ones_are_listed():
    assert not hasattr(rsplit, "split_indices")
    assert set(rsplit.__all__) < set(dir(rsplit))


def test_type_checkers_see_the_names_that_load_at_run_time():
    tree = ast.parse((ROOT / "rsplit" / "__init__.py").read_text(encoding="utf-8"))
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    declared = {a.name for node in imports if node.module.startswith("rsplit") for a in node.names}
    assert declared == set(rsplit.__all__)


def test_imports_run_one_way_and_no_port_imports_another():
    graph = {}
    for path in (ROOT / "rsplit").glob("*/**/*.py"):
        module = path.relative_to(ROOT).with_suffix("").parts
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        imported = (tuple(n.module.split(".")) for n in nodes if isinstance(n, ast.ImportFrom))
        graph[module] = {other for other in imported if other[0] == "rsplit"}
        for other in graph[module]:
            assert LAYERS.index(other[1]) <= LAYERS.index(module[1]), (module, other)
            assert other[1] != "ports" or module[1] != "ports" or other[2] == module[2]
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) > 50


def test_importing_everything_loads_numpy_and_no_other_library():
    program = "import sys; from rsplit import *; split_index(9, 4, 2)[0].train; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", program], text=True).split())
    optional = {"narwhals", "pandas", "polars", "matplotlib", "sklearn", "joblib", "rpy2", "rdata"}
    assert "numpy" in loaded
    assert not loaded & optional


@pytest.mark.parametrize(
    ("module", "feature"),
    [
        ("pandas", lambda: rsplit.split_index(9, 4, 2).to_frame()),
        ("pandas", lambda: rsplit.Holdout(np.ones(9)).statistics()),
        ("matplotlib.pyplot", lambda: rsplit.plot(rsplit.split_index(9, 4, 2))),
        ("rdata.parser", lambda: rsplit.read_splits(R_FILES / "rolling.rds")),
        ("joblib", lambda: rsplit.tsCV([1, 2], min, n_jobs=2)),
        ("tqdm.auto", lambda: rsplit.tsCV([1, 2], min, progress=True)),
    ],
)
def test_a_missing_extra_gives_its_install_command(module, feature, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=f"pip install {module.partition('.')[0]}$"):
        feature()
