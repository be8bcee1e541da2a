"""Moved to `progress_bars`."""

from bitextidx.cli.progress_bars import progress_bars as progress_bars
