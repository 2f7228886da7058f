"""What the panels that show a section share: the viewer, and the mouse tools that work on it."""
