"""Arguments, limits, progress and the result of a check. Nothing here imports Sage."""
