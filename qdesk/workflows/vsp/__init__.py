"""From the files of a VSP to Q with depth."""
