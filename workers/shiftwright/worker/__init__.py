"""Workers. A Celery pool claims and solves work; beside it, a minder and a sweeper see that none is lost."""
