"""The ``uptrail`` command."""

import signal
import sys

from . import _native


def main() -> None:
    # Ctrl-C ends the process at once, as it does the Rust binary; unfinished files have no names.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.main(sys.argv))


if __name__ == "__main__":
    main()
