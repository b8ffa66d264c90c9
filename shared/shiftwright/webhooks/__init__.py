"""Calls to and from other systems: whom we may call, and how a sender is verified and understood."""
