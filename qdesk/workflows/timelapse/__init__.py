"""Time-lapse studies: a baseline and its monitors."""
