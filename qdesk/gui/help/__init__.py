"""The manual, the list of shortcuts and the About page, in a window of their own."""
