"""The writers of formats that take more than a few lines."""
