"""Results described as plots, once, for any back end to draw. Internal, and free of Qt."""
