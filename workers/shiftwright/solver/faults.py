class SolverFault(RuntimeError):
    """The checker rejected what a model found. It is a defect of ours, and the schedule is never returned."""
