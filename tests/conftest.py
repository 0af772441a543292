import contextlib
import ctypes
import gc
import importlib.util
import os
import sys
import threading
from pathlib import Path

import pytest


@pytest.fixture
def data():
    """Other people's records and tests, which the project does not carry."""
    folder = os.environ.get("PIERLAB_DATA")
    if not folder:
        pytest.skip("PIERLAB_DATA does not name the folder of outside data")
    return Path(folder)


@pytest.fixture(scope="session", autouse=True)
def cheap_forks():
    """Linking OpenSees's library takes longer than most analyses here, so their forks find it linked. It is not imported."""
    gc.freeze()
    if sys.platform == "linux" and (spec := importlib.util.find_spec("openseespylinux")):
        folder = Path(spec.origin).parent
        with contextlib.suppress(OSError):
            ctypes.CDLL(folder / "lib/libblas.so.3", mode=ctypes.RTLD_GLOBAL)
            ctypes.CDLL(folder / "opensees.so")


@pytest.fixture(autouse=True)
def one_thread_again():
    """Workers that are not forks leave threads behind. Later tests would then not fork, and lose their patches."""
    yield
    if threading.active_count() > 1:
        from joblib.externals.loky import get_reusable_executor

        get_reusable_executor(reuse=True).shutdown(kill_workers=True)
