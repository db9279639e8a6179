"""MATLAB's tspartition, from its manual alone."""
