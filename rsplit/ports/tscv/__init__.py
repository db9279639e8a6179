"""tscv: one series by its length, and panels in long frames."""
