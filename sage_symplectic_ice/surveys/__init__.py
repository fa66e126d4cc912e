"""Checks of many cases, on any executor, in a file that resumes."""
