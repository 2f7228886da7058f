"""Log tracks, described once for the screen and for paper."""
