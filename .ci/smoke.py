"""Uses each dependency as a user would. `make test-lowest` runs it on their lowest versions."""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

COMMAND = [sys.executable, "-m", "bitextidx"]
DATA = Path(__file__).resolve().parents[1] / "data"
SAMPLE = [DATA / "sample.en", DATA / "sample.es"]


def run(*arguments, expect=""):
    print("bitextidx", *arguments, flush=True)
    done = subprocess.run([*COMMAND, *arguments], capture_output=True, text=True, timeout=300)
    if done.returncode or expect not in done.stdout:
        sys.exit(f"exit status {done.returncode}, expected {expect!r}\n{done.stdout}{done.stderr}")


def check_commands(folder):
    index = "-i", folder / "sample.btx"
    run("--help", expect="spot")
    run("index", *SAMPLE, "-o", index[1])
    run("spot", "house", *index, expect="casa")
    run("match", "We need time in order to perform this work.", *index)
    run("glossary", "-o", folder / "terms.tbx", *index)
    run("export", "-o", folder / "sample.tmx", *index)
    run("add", folder / "sample.tmx", *index)
    run("verify", *index)
    run("pack", *SAMPLE, "--codec", "2lcab", "-o", folder / "sample.btz")
    run("unpack", folder / "sample.btz", "-o", folder / "restored")


def check_server(folder):
    arguments = [*COMMAND, "serve", folder / "sample.btx", "--port", "0"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://[\d.:]+", server.stdout.readline())[0]
            opener = build_opener(ProxyHandler({}))

            def get(path):
                return opener.open(address + path, timeout=60).read().decode()

            assert "casa" in get("/?q=house")
            # An old FastAPI ignores these two parameters, since their names are Python's keywords.
            assert json.loads(get("/api/spot?q=house&from=es"))["total"] == 0
            assert json.loads(get("/api/spot?q=house&with=zzz"))["total"] == 0
        finally:
            server.terminate()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        check_commands(Path(scratch))
        check_server(Path(scratch))
    print("The smoke test passed.")
