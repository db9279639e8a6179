"""Golden fixtures: the calls, how the originals are asked, and how answers are stored."""
