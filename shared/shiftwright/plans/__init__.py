"""A team's standing roster: the events that change it, its re-plans and its versions."""
