"""The public objects over a plan: Fold, Splits and Splitter."""
