"""From what a planner typed to a problem or batch, and from its faults back to the fields."""
