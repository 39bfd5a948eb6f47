from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.networks import toy as toy_network
from tests.sheets import grids

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def toy():
    return toy_network()


@pytest.fixture(params=["cbc", "highs"])
def solver(request):
    return request.param


@pytest.fixture(scope="session")
def shared():
    """Workbooks with known answers, which are kept outside the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "networks").is_dir():
        pytest.skip("the shared workbooks are absent")
    return folder


@pytest.fixture
def sheets(toy):
    return grids(toy)


@pytest.fixture(scope="session")
def samples():
    return Path(__file__).resolve().parents[1] / "samples"


@pytest.fixture(autouse=True)
def own_folders(tmp_path_factory, monkeypatch):
    """No test writes to the user's own log."""
    for variable in ("XDG_STATE_HOME", "LOCALAPPDATA"):
        monkeypatch.setenv(variable, str(tmp_path_factory.getbasetemp() / "state"))
