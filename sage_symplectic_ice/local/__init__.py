"""Weight tables, R-matrices, bends, and the identities among them."""
