"""Which reader reads which file, and which files are left out."""
