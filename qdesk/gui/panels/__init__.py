"""The dockable panels. Each reads the session and edits it; none holds science or calls another."""
