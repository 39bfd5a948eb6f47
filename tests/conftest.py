from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.networks import toy as toy_network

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
