"""The rsplit command and its call parser."""
