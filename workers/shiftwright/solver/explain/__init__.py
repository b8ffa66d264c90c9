"""Why is there no schedule, and what comes closest?"""
