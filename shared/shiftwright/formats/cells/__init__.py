"""The one place in which a cell becomes a value, and a value a cell. Every table reads through it."""
