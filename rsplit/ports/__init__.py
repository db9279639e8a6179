"""One module or package for each original. No port imports another."""
