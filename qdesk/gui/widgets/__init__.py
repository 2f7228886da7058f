"""Widgets that panels are built from. They know nothing of any one workspace."""
