"""The one way in to all that a cover has. Each method hands its work to a folder before this one."""
