import json
import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from compactgen.cli import main

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile("seeded", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("seeded")


def skip_outside_ci(reason):
    if os.environ.get("CI"):
        pytest.fail(f"{reason}, and CI must not skip")
    pytest.skip(reason)


def pytest_runtest_setup(item):
    if item.get_closest_marker("openfoam"):
        from compactgen_openfoam.installation import find_openfoam

        if find_openfoam() is None:
            skip_outside_ci("OpenFOAM is not installed")


@pytest.fixture(scope="session")
def shared():
    """The folder of reference data and public files beside the checkout."""
    if not (SHARED / "reference").is_dir():
        skip_outside_ci("../shared is absent")
    return SHARED


@pytest.fixture(scope="session")
def run():
    """Runs the command line; an exception that would reach the user as a traceback fails the test."""
    return lambda *words: CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)


@pytest.fixture(scope="session")
def run_json(run):
    """Runs a command that must succeed, and gives its JSON document."""

    def document(*words):
        result = run(*words, "--json")
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)

    return document
