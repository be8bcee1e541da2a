"""Each script here reproduces a fault with the real command, and exits with 0 once it is gone."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPTS = sorted(path for path in Path(__file__).parent.glob("*-*") if path.is_file())


@pytest.mark.skipif(sys.platform != "linux", reason="the scripts need bash and GNU's timeout")
@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.name)
def test_the_fault_is_gone(script):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    assert shutil.which("bitextidx", path=path)
    environment = {**os.environ, "PATH": path}
    environment.pop("BITEXTIDX_INDEX", None)
    done = subprocess.run(["bash", script], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
