"""Compare, translate, plot, fold files and the bridge to live R."""
