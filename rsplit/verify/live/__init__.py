"""The bridge to a running R, shared with the fixture script."""
