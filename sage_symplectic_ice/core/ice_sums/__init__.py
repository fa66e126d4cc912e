"""
The tuned sums, for lattices whose edges have two spins.

Read the modules in this order:

- ``lattice`` says which table stands where, and ``moves`` gives the picture of particles and paths
  in which all the sums think. ``weighted_lattice`` turns the first into the second, with
  ``turns`` for a bend that can reflect.
- ``walks`` takes one horizontal edge along its row. On it rest ``fillings``, which lists states, and
  ``transfer``, which sums them from the top down in any ring. ``stacking`` reorders a tall sum, and
  ``sums`` chooses between the two for a polynomial.
- ``sweep`` sums machine numbers from the bottom up, in arrays that ``configurations`` indexes.
- ``estimates`` says beforehand how large these sums will be.
"""
