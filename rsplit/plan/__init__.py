"""The table of windows behind every scheme, and the arithmetic that ports share."""
