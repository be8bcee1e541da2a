"""`python -m bitextidx`."""

from bitextidx.cli import main

main()
