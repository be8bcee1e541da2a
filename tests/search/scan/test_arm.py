"""The NEON scan, on any machine: compiled for ARM, and run under emulation."""

import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
COMPILER, EMULATOR = "aarch64-linux-gnu-gcc", "qemu-aarch64"


@pytest.mark.skipif(
    not (shutil.which(COMPILER) and shutil.which(EMULATOR)),
    reason="needs Debian's gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user",
)
def test_neon_finds_what_set_horspool_does(tmp_path):
    program = tmp_path / "compare_scans"
    flags = ["-O2", "-static", "-I", HERE.parents[2], "-o", program]
    subprocess.run([COMPILER, HERE / "compare_scans.c", *flags], check=True)
    done = subprocess.run([EMULATOR, program], capture_output=True, text=True, check=False)
    assert (done.stderr, done.stdout) == ("", "16\n")
