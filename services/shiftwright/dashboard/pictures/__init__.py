"""Results laid out for the templates: grids, timelines and charts. Nothing here knows of HTTP."""
