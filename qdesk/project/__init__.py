"""The document: items, their settings, undoable edits and saving. Internal, and free of Qt."""
