import os
from pathlib import Path

import pytest


@pytest.fixture
def data():
    """Other people's records and tests, which the project does not carry."""
    folder = os.environ.get("PIERLAB_DATA")
    if not folder:
        pytest.skip("PIERLAB_DATA does not name the folder of outside data")
    return Path(folder)
