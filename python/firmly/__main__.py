"""The `firmly` command: this process becomes the program that the package carries."""

import os
import signal
import sys
from pathlib import Path

from . import _core


def main() -> None:
    program = Path(_core.__file__).with_name("bin") / "firmly"
    # Python ignores these, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(program, ["firmly", *sys.argv[1:]])


if __name__ == "__main__":
    main()
