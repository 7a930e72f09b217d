"""python3 -m windows COMMAND"""

import argparse
import subprocess
import sys

from windows.building import build
from windows.pinning import pin
from windows.trial import run_suite, use_downloads


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m windows")
    parser.add_argument("steps", nargs="+", choices=["pin", "build", "use", "test", "all"], help="see docs/windows.md")
    parser.add_argument("--upgrade", action="store_true", help="pin the newest versions")
    parser.add_argument("--quick", action="store_true", help="compress less")
    parser.add_argument("--pytest", nargs=argparse.REMAINDER, default=[], help="hand the rest of the line to pytest")
    options = parser.parse_args()
    steps = {*options.steps, *(["build", "use", "test"] if "all" in options.steps else [])}
    if "pin" in steps:
        pin(options.upgrade)
    if "build" in steps:
        build(options.quick)
    if "use" in steps:
        use_downloads()
    if "test" in steps:
        sys.exit(run_suite(options.pytest))


try:
    main()
except subprocess.CalledProcessError as error:
    sys.exit(f"{error}\n{(error.stderr or b'').decode(errors='replace')}")
