"""Every table of weights of the ice, plain and coloured."""
