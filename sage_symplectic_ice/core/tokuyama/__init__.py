"""
The Whittaker function as a sum over a crystal, in types A, B, C, D and G2.

It uses no ice, no operator and no matrix. ``blocks`` cuts the default word into blocks, and gives the
orders, gaps and charges of a Lusztig datum. ``closed_form`` has the closed form of a cell and the weight of
an element of the crystal. ``sums`` adds those up, and ``sizes`` says beforehand how long that takes.
"""
