"""The Gauss-sum field, its Laurent rings, and the way to and from the flat form."""
