"""Everything that a menu, a button or a key can do, as tables: one module per subject."""
