"""What the commands that take a well have in common."""
