"""Pictures of a plan: text, HTML and matplotlib."""
