"""The HTTP front. It validates, stores and answers; it never solves."""
