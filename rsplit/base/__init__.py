"""Errors, limits, argument checks and optional imports: what every other layer stands on."""
