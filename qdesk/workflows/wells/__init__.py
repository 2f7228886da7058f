"""Wells: their files, their curves, their course and their rock."""
