"""What Sage must be told about the package's rings, and the wraps for which it has no hook."""
