"""What the panels of one subject share, since they may not call each other."""
