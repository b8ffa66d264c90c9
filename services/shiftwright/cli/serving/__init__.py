"""Start the processes of the service, keep them alive, and stop them."""
