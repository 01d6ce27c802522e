import sys

from algol_port.cli import main

if __name__ == "__main__":
    sys.exit(main())
